import { html, type Markup } from '../dictionary/markup.ts';
import { describeRange, isAmount, positionOf } from '../model/score.ts';

/** The ends of a plot's line. */
export type Axis = [least: number, greatest: number];

/** Amounts are drawn from zero, so that a narrow range looks narrow. */
export function axisOf(figures: readonly string[]): Axis {
  const positions = figures.map(positionOf);
  const [first = 0] = figures.every(isAmount) ? [] : positions;
  return positions.reduce<Axis>(
    ([least, greatest], at) => [Math.min(least, at), Math.max(greatest, at)],
    [first, first],
  );
}

/** A bar as far as all of some figures agree, a band over their range, and a dot for each. They are in ascending order. */
export function rangePlot(figures: readonly string[], [least, greatest]: Axis): Markup {
  const share = (position: number): number => (100 * (position - least)) / (greatest - least || 1);
  const span = (from: number, to: number, kind: string): Markup =>
    html`<rect class="${kind}" x="${Math.min(from, to).toFixed(2)}%" width="${Math.abs(to - from).toFixed(2)}%" y="5" height="10"/>`;
  const shares = figures.map((value) => share(positionOf(value)));
  const [low = 0, high = low] = [shares[0], shares.at(-1)];
  const zero = share(0);
  const sure =
    figures.every(isAmount) && shares.length > 0 ? [span(zero, Math.min(Math.max(zero, low), high), 'sure')] : [];
  const dots = shares.length > 1 ? shares.map((at) => html`<circle cx="${at.toFixed(2)}%" cy="10" r="5"/>`) : [];
  return html`<svg class="range" role="img" aria-label="${describeRange(figures)}"><line x1="0" x2="100%" y1="10" y2="10"/>${sure}${span(low, high, 'open')}${dots}</svg>`;
}
