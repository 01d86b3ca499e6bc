import { createRequire } from 'node:module';
import { visible } from '../../tql/wording.ts';

const CODES = {
  bold: '1',
  dim: '2',
  selected: '7',
  good: '32',
  bad: '31',
  warn: '33',
  name: '36',
  gained: '1;4;32',
  lost: '1;4;31',
  marked: '1;4;33',
};

export type Tone = keyof typeof CODES;

/** `plain` has no escape codes at all; `mono` has weight but no colour, for NO_COLOR on a full screen. */
export type Palette = 'colour' | 'mono' | 'plain';

export interface Span {
  text: string;
  tone?: Tone;
}

/** Everything that reaches a terminal is a line, so users' text is made harmless in one place. */
export type Line = readonly (Span | string)[];

export function toned(tone: Tone | undefined, text: string | number): Span {
  return { tone, text: String(text) };
}

const NARROW = /^[\x20-\x7e\xa0-\xac\xae-\u02ff\u2010-\u2027\u2190-\u21ff\u2400-\u25fc]*$/;
let measure: ((text: string) => number) | undefined;
let segmenter: Intl.Segmenter | undefined;

function textWidth(text: string): number {
  if (NARROW.test(text)) return text.length;
  // Loading it takes as long as a whole small command, so only text that may be wide pays for it.
  measure ??= createRequire(import.meta.url)('string-width').default as (text: string) => number;
  return measure(text);
}

/** The longest start of a text that fits a width. */
function head(text: string, width: number): string {
  const start = text.slice(0, Math.max(0, width) * 8);
  if (NARROW.test(start)) return start.slice(0, Math.max(0, width));
  segmenter ??= new Intl.Segmenter();
  let used = 0;
  for (const { segment, index } of segmenter.segment(start)) {
    used += textWidth(segment);
    if (used > width) return start.slice(0, index);
  }
  return start;
}

function spans(line: Line): Span[] {
  return line.map((piece) =>
    typeof piece === 'string' ? { text: visible(piece) } : { ...piece, text: visible(piece.text) },
  );
}

export function lineWidth(line: Line): number {
  return spans(line).reduce((width, { text }) => width + textWidth(text), 0);
}

export function clip(line: Line, width: number): Line {
  if (width === Number.POSITIVE_INFINITY) return line;
  const bounded = spans(
    line.map((piece) =>
      typeof piece === 'string'
        ? piece.slice(0, width * 8 + 8)
        : { ...piece, text: piece.text.slice(0, width * 8 + 8) },
    ),
  );
  if (lineWidth(bounded) <= width) return bounded;
  const kept: Span[] = [];
  let left = width - 1;
  for (const span of bounded) {
    const text = head(span.text, left);
    left -= textWidth(text);
    if (text !== span.text) return width > 0 ? [...kept, { ...span, text: `${text}…` }] : [];
    kept.push(span);
  }
  return kept;
}

/** Exactly `width` wide. */
export function fit(line: Line, width: number, align: 'left' | 'right' = 'left'): Line {
  const clipped = clip(line, width);
  const padding = ' '.repeat(Math.max(0, width - lineWidth(clipped)));
  return align === 'left' ? [...clipped, padding] : [padding, ...clipped];
}

export function highlight(line: Line): Line {
  return spans(line).map(({ text }) => ({ text, tone: 'selected' }));
}

/** Breaks at spaces where it can. */
export function wrap(line: Line, width: number): Line[] {
  if (width === Number.POSITIVE_INFINITY) return [line];
  const lines: Span[][] = [[]];
  let used = 0;
  for (const span of spans(line)) {
    for (let word of span.text.match(/ +|[^ ]+/g) ?? []) {
      while (used + textWidth(word.slice(0, width * 8)) > width) {
        if (used === 0) {
          const part = head(word, width) || word.slice(0, 2);
          lines.at(-1)?.push({ ...span, text: part });
          word = word.slice(part.length);
        }
        lines.push([]);
        used = 0;
        word = word.trimStart();
      }
      lines.at(-1)?.push({ ...span, text: word });
      used += textWidth(word);
    }
  }
  return lines;
}

/** A wrapped line after a prefix, with the later lines indented as far. */
export function hanging(prefix: Line, line: Line, width: number): Line[] {
  const indent = lineWidth(prefix);
  return wrap(line, Math.max(10, width - indent)).map((part, index) => [
    ...(index === 0 ? prefix : [' '.repeat(indent)]),
    ...part,
  ]);
}

export function paint(line: Line, palette: Palette): string {
  const runs: Span[] = [];
  for (const span of spans(line)) {
    const last = runs.at(-1);
    if (last && last.tone === span.tone) last.text += span.text;
    else runs.push(span);
  }
  const painted = runs.map(({ text, tone }) => {
    const codes =
      tone && palette !== 'plain'
        ? CODES[tone].split(';').filter((code) => palette === 'colour' || code.length === 1)
        : [];
    return codes.length > 0 && text !== '' ? `${codes.map((code) => `\x1b[${code}m`).join('')}${text}\x1b[0m` : text;
  });
  return painted.join('').trimEnd();
}
