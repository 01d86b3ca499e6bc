import { itemAt, unique } from '../collections.ts';
import { Column, type Vote } from './column.ts';
import { isValue, isValueKind, kindOf } from './kinds.ts';
import { isFilled, type SampleRecord, share, usualWidth } from './sample.ts';
import { areLabels, areNumbered } from './series.ts';
import { isHeadingWord } from './vocabulary.ts';

/** How many cells of a record speak for its being names, and how many for its being data. See `Vote`. */
export interface Votes {
  names: number;
  headings: number;
  /** Values and familiar text. */
  data: number;
  values: number;
  /** Whether the numbers that were counted for one side would also suit the other. */
  isShaky: boolean;
}

const MOST_ROWS = 40;
const MOST_COLUMNS = 120;

/** The rows that lie safely below any titles and header, against which the records above are judged. */
export class Body {
  readonly width: number;
  /** The filled cells of a usual row. */
  readonly filled: number;
  /** The positions of the columns that hold anything. */
  readonly used: number[];
  readonly columns: Column[];
  private readonly rows: SampleRecord[];
  private readonly counted = new Map<SampleRecord, Votes>();

  constructor(private readonly records: readonly SampleRecord[]) {
    // Titles and footnotes can outnumber the rows of a short table.
    const split = records.filter(({ filled }) => filled > 1);
    const isMostlyLone = share(lowerHalf(records), ({ filled }) => filled > 1) <= 0.5;
    const candidates = isMostlyLone && split.length > 1 ? split : records;
    this.width = usualWidth(records.length > 1 ? lowerHalf(candidates) : records);
    const even = candidates.filter(({ cells }) => cells.length === this.width);
    const lower = even.length > 1 ? lowerHalf(even) : even.filter((record) => record !== records[0]);
    // In a very short table, the lower half can begin within the header.
    const firstWithValue =
      lower.length > 3 ? 0 : lower.findIndex(({ cells }) => cells.slice(0, MOST_COLUMNS).some(isValue));
    this.rows = lower.slice(Math.max(0, firstWithValue)).slice(-MOST_ROWS);
    this.filled = this.rows.map(({ filled }) => filled).sort((a, b) => a - b)[this.rows.length >> 1] ?? 0;
    const positions = Array.from({ length: this.width }, (_, column) => column);
    this.used = positions.filter((column) => this.rows.some(({ cells }) => isFilled(cells[column])));
    this.columns = positions
      .slice(0, MOST_COLUMNS)
      .map((column) => new Column(this.rows.map(({ cells }) => cells[column]?.trim() ?? '')));
  }

  get valueColumns(): number {
    return this.columns.filter(({ kind }) => isValueKind(kind)).length;
  }

  votes(record: SampleRecord): Votes {
    const votes = this.counted.get(record) ?? this.count(record);
    this.counted.set(record, votes);
    return votes;
  }

  private count(record: SampleRecord): Votes {
    const cells = record.cells.slice(0, this.columns.length).map((text) => text.trim());
    // A header that comes again further down does not make itself data.
    const later = this.records.filter((other) => other.start > record.start && !isEcho(cells, other));
    const recurs = (at: number): boolean => later.some((other) => other.cells[at] === record.cells[at]);
    const votes = cells.map((text, at) => itemAt(this.columns, at).vote(text, () => recurs(at)));
    const placesOf = (wanted: Vote): number[] => [...votes.keys()].filter((at) => votes[at] === wanted);
    const pick = (row: readonly string[], places: number[]): string[] => places.map((at) => row[at]?.trim() ?? '');
    const below = (places: number[]): string[][] => this.rows.map((row) => pick(row.cells, places));

    const alike = placesOf('familiar');
    const isNumbered = areNumbered(pick(cells, alike)) && share(below(alike), areNumbered) < 0.25;
    const familiar = isNumbered ? 0 : alike.length;
    const headings = placesOf('heading').length + alike.length - familiar;
    const names = placesOf('name').length;
    const valued = placesOf('value');
    const values = valued.length;

    const corner = cells[0] ?? '';
    const isLabelled = this.rows.every((row) => isFilled(row.cells[0]));
    const hasCorner =
      corner === '' ? isLabelled : votes[0] === 'name' || (votes[0] === 'heading' && isHeadingWord(corner));
    const labels = familiar <= names && areLabels(pick(cells, valued), below(valued), hasCorner);
    if (labels) return { names: names + values, headings, data: 0, values: 0, isShaky: labels === 'maybe' };
    const isOdd = (at: number): boolean => isOutOfPlace(itemAt(cells, at), itemAt(this.columns, at).cells);
    const isShaky = values > 0 && votes[0] !== 'value' && familiar === 0 && (hasCorner || valued.every(isOdd));
    return { names, headings, data: values + familiar, values, isShaky };
  }
}

function lowerHalf<T>(items: readonly T[]): T[] {
  return items.slice(Math.max(1, items.length >> 1));
}

/** The same record, or one with nearly all the same words. */
function isEcho(cells: readonly string[], other: SampleRecord): boolean {
  const same = cells.filter((text, at) => text === other.cells[at]?.trim());
  if (same.length === cells.length) return true;
  const words = same.filter(isFilled);
  const isNearlyAll = words.length > 2 && words.length >= Math.min(cells.filter(isFilled).length, other.filled) - 1;
  return isNearlyAll && unique(words).length === words.length && words.every((text) => kindOf(text) === 'text');
}

/** A whole number over fractions, or one with fewer or more digits than any below. */
function isOutOfPlace(text: string, below: readonly string[]): boolean {
  return /^[1-9]\d*$/.test(text) && below.every((other) => !/^\d+$/.test(other) || other.length !== text.length);
}
