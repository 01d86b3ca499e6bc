import { groupBy } from '../collections.ts';
import { RecordFault, RecordScanner } from './records.ts';
import type { Syntax } from './syntax.ts';

export interface SampleRecord {
  start: number;
  end: number;
  cells: string[];
  /** The cells with their quotes. */
  written: string[];
  filled: number;
  /** How many records with no content lie just above it. */
  gap: number;
  /** How its text begins, before it is split. */
  opening: string;
}

/** The start of a file as one syntax splits it, without its blank records. */
export interface Sample {
  syntax: Syntax;
  records: SampleRecord[];
  /** Whether it ends at a quote that does not close. */
  isBroken: boolean;
}

/** A guess that could have gone the other way, and the offset in the text that it is about. */
export interface Doubt {
  at: number;
  /** The remedy can depend on the line, which is counted last. */
  text: string | ((line: number) => string);
}

export const SAMPLE_RECORDS = 200;
export const SAMPLE_LENGTH = 256 * 1024;
const FEWEST_RECORDS = 4;
const OPENING_LENGTH = 100;

export function splitSample(text: string, from: number, syntax: Syntax, most = SAMPLE_RECORDS): Sample {
  const records: SampleRecord[] = [];
  const scanner = new RecordScanner(text, syntax, from);
  const wantsMore = (): boolean =>
    records.length < FEWEST_RECORDS || (records.length < most && scanner.end - from < SAMPLE_LENGTH);
  try {
    for (let gap = 0; wantsMore() && scanner.next(); gap++) {
      if (scanner.isBlank()) continue;
      const { start, end } = scanner;
      const cells = scanner.cells();
      const opening = text.slice(start, Math.min(scanner.contentEnd, start + OPENING_LENGTH));
      const filled = cells.filter(isFilled).length;
      records.push({ start, end, cells, written: scanner.writtenCells(), filled, gap, opening });
      gap = -1;
    }
  } catch (error) {
    // If this syntax wins all the same, reading the file reports the line.
    if (!(error instanceof RecordFault)) throw error;
    return { syntax, records, isBroken: true };
  }
  return { syntax, records, isBroken: scanner.openQuote >= 0 };
}

export function isFilled(cell: string | undefined): boolean {
  return cell !== undefined && cell.trim() !== '';
}

/** All copies of the commonest item. Of equally common ones, the first. */
export function largestGroup<T>(items: readonly T[]): T[] {
  const groups: T[][] = [...groupBy(items, (item) => item).values()];
  return groups.reduce((best, group) => (group.length > best.length ? group : best), []);
}

/** Of equally common widths, the largest. */
export function usualWidth(records: readonly SampleRecord[]): number {
  return largestGroup(records.map(({ cells }) => cells.length).sort((a, b) => b - a))[0] ?? 0;
}

/** The part of the items that pass a test; 1 if there are none. */
export function share<T>(items: readonly T[], test: (item: T) => boolean): number {
  return items.length === 0 ? 1 : items.filter(test).length / items.length;
}

/** Whether a cell lost quotes in being read. */
export function isQuoted({ cells, written }: SampleRecord, column: number): boolean {
  const text = written[column]?.trim() ?? '';
  return /^["']/.test(text) && text.length - (cells[column]?.length ?? 0) >= 2;
}

/** Whether a record is the words of a title or a comment, which were split at their spaces. */
export function isPhrase({ opening, cells }: SampleRecord): boolean {
  return cells.length > 1 && /^(?:# [^,;|\t#:]*|\p{Lu}\p{Ll}+(?: \p{Ll}+)+)$/u.test(opening);
}

/** Whether the delimiters of a record are followed by a space, as the commas of a sentence are. */
export function isSpaced({ written }: SampleRecord): boolean {
  const later = written.slice(1).filter(isFilled);
  return later.length > 0 && !written[0]?.endsWith(' ') && later.every((text) => /^ [^ "']/.test(text));
}
