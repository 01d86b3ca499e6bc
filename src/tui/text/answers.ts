import type { AskResult } from '../../tql/ask/ask.ts';
import type { Answer } from '../../tql/ask/outcomes.ts';
import { describeGroupRange, type GroupRange, groupRanges, tellingChoices } from '../../tql/ask/ranges.ts';
import { describeRange, figure, isAmount } from '../../tql/model/score.ts';
import { bar } from './figures.ts';
import { grid } from './grid.ts';
import { hanging, type Line, toned } from './line.ts';

const BAR_WIDTH = 16;
const MOST_ANSWERS = 16;
const MOST_GROUPS = 40;

function size(value: string | null | undefined): number {
  return Math.abs(Number(value ?? 0)) || 0;
}

/** Solid as far as every answer reaches, and shaded over the rest of the range. */
function rangeBar({ figures, isPartial }: GroupRange, greatest: number): string {
  const sizes = figures.map(size);
  const most = Math.max(0, ...sizes);
  const changesSign = Number(figures[0]) * Number(figures.at(-1)) < 0;
  const least = isPartial || changesSign ? 0 : Math.min(most, ...sizes);
  if (least === most) return bar(String(most), greatest, BAR_WIDTH);
  const whole = Math.max(1, Math.round((most / greatest) * BAR_WIDTH));
  const solid = Math.min(whole - 1, Math.round((least / greatest) * BAR_WIDTH));
  return '█'.repeat(solid) + '░'.repeat(whole - solid);
}

/** A bar for each group, with its range where the answers differ. No bar is full below `scale`. */
export function breakdownLines(
  groups: readonly GroupRange[],
  width: number,
  { most = MOST_GROUPS, scale = 0 } = {},
): Line[] {
  const all = groups.flatMap(({ figures }) => figures);
  const greatest = all.reduce((top, value) => Math.max(top, size(value)), scale);
  const hasBars = all.every(isAmount);
  const shown = groups.slice(0, most);
  const ranges = shown.map(describeGroupRange);
  const digits = Math.max(0, ...ranges.map(({ length }) => length));
  const rows = shown.map((group, at) => [
    toned('bold', (ranges[at] ?? '').padStart(digits)),
    toned('name', hasBars ? rangeBar(group, greatest) : ''),
    group.label,
  ]);
  if (groups.length === 0) return [['  no rows']];
  const rest =
    groups.length > most
      ? [[toned('dim', `  ${groups.length - most} more${most === MOST_GROUPS ? '; --json has them all' : ''}`)]]
      : [];
  return [...grid(rows, { width, indent: '  ', wraps: true }), ...rest];
}

function plainLines(plain: Answer[], reasonFor: (answer: Answer) => string, width: number, greatest: number): Line[] {
  const hasBars = plain.length > 1 && plain.every(({ value }) => value === null || isAmount(value));
  const shown = plain.length > MOST_ANSWERS ? [...plain.slice(0, MOST_ANSWERS - 1), ...plain.slice(-1)] : plain;
  const digits = Math.max(...shown.map(({ value }) => figure(value).length));
  const rows = shown.map((answer) => [
    toned('bold', figure(answer.value).padStart(digits)),
    toned('name', hasBars ? bar(answer.value, greatest, BAR_WIDTH) : ''),
    reasonFor(answer),
  ]);
  const rest = plain.length - shown.length;
  return [
    ...grid(rows, { width, indent: '  ', wraps: true }),
    ...(rest > 0 ? [[toned('dim', `  ${rest} more lie between the last two; --json has them all`)]] : []),
  ];
}

/** The range of the score, with the group that it is of where every answer is a breakdown. */
export function scoredRange({ answers, columns, score }: Pick<AskResult, 'answers' | 'columns' | 'score'>): string {
  const ends = [score.min, score.max].flatMap((end) => end ?? []);
  const groups = answers.every(({ rows }) => rows) ? groupRanges(answers, columns).flatMap((each) => each.groups) : [];
  const worst = groups.find(({ figures, isPartial }) =>
    ends.every((end) => figures.includes(end) || (isPartial && end === '0')),
  );
  return describeRange(ends) + (worst && score.min !== score.max ? ` (in the group ${worst.label})` : '');
}

/** The answers to a question, in blocks: one for each kind of breakdown, and one for the plain figures. */
export function answerBlocks({ answers, columns }: Pick<AskResult, 'answers' | 'columns'>, width: number): Line[][] {
  const reasonFor = (answer: Answer): string => tellingChoices(answer, answers).join(' · ');
  const plain = answers.filter(({ rows }) => !rows);
  const breakdowns = groupRanges(answers, columns);
  const scale = Math.max(0, ...plain.map(({ value }) => size(value)));
  const isAlone = breakdowns.length + Number(plain.length > 0) === 1;
  return [
    ...breakdowns.map(({ by, groups }) => [
      ...(isAlone ? [] : hanging(['  '], [`For each ${by.join(' and ')}:`], width)),
      ...breakdownLines(groups, width, { scale }),
    ]),
    ...(plain.length > 0 ? [plainLines(plain, reasonFor, width, scale)] : []),
  ];
}
