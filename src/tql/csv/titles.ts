import { itemAt, unique } from '../collections.ts';
import type { Body } from './body.ts';
import { isDatum, isValue, isValueKind, kindOf } from './kinds.ts';
import { isFilled, isPhrase, isSpaced, type SampleRecord } from './sample.ts';
import { isUnit } from './vocabulary.ts';

const MOST_TITLES = 100;
const JUDGED_CELLS = 50;

export function isComment(record: SampleRecord, { width }: Body): boolean {
  const { cells, filled, opening } = record;
  if (!/^(?:#|%|\/\/|@(?:relation|attribute|data)\b)/i.test(opening)) return false;
  const isSentence = /^#(?:\s|$)/.test(cells[0] ?? '') && isSpaced(record);
  return (filled === 1 && width > 1) || cells.length !== width || isSentence;
}

/** Tells the titles, comments and settings at the top of a sample from the table below them. */
export class Titles {
  constructor(
    private readonly records: readonly SampleRecord[],
    private readonly body: Body,
  ) {}

  /**
   * The position of the record that names the columns best, among those above the first full row of data. If all of
   * those are titles, it is that row's.
   */
  end(): number {
    const { records, body } = this;
    let best: number | undefined;
    let firstRow: number | undefined;
    for (let at = this.pastSettings(); at < Math.min(records.length, MOST_TITLES + 1); at++) {
      const record = itemAt(records, at);
      if (isComment(record, body)) continue;
      if (this.isRow(record)) firstRow ??= at;
      if (this.isFullRow(record) && !this.isSentence(at)) break;
      if (best === undefined || (!this.isData(record) && this.displaces(at, best))) best = at;
    }
    if (best !== undefined && !(firstRow !== undefined && this.isLoneTitle(itemAt(records, best)))) return best;
    return firstRow ? firstRow - Number(this.isCommentedHeader(firstRow - 1)) : 0;
  }

  /** The last of the records above `first` that may be the header, or a row, rather than a title. */
  rival(first: number): SampleRecord | undefined {
    const titles = this.records.slice(0, first);
    return titles.findLast((record, at) => {
      const isLabel = record.cells.some((text) => text.trim().endsWith(':'));
      if (isLabel || isComment(record, this.body) || this.isSentence(at) || this.isLoneTitle(record)) return false;
      return this.isFullRow(record) || this.couldBeHeader(at, first);
    });
  }

  private isLoneTitle(record: SampleRecord): boolean {
    return record.cells.length !== this.body.width && (record.cells.length === 1 || isPhrase(record));
  }

  private isData(record: SampleRecord): boolean {
    const { names, headings, data, values } = this.body.votes(record);
    return data > names + (values > 0 ? 0 : headings);
  }

  private isRow(record: SampleRecord): boolean {
    return record.cells.length === this.body.width && this.isData(record);
  }

  private isFullRow(record: SampleRecord): boolean {
    return record.filled >= this.body.filled && this.isRow(record);
  }

  /** Whether nothing in a record is like the rows, and something is like names. */
  private isNames(record: SampleRecord): boolean {
    const { names, headings, data } = this.body.votes(record);
    return (names > 0 || (data === 0 && headings * 2 >= record.filled)) && !this.hasValues(record);
  }

  /** Values beside a label, as in `Points,3601`. Years and a series can be names. */
  private hasValues(record: SampleRecord): boolean {
    const { names, data } = this.body.votes(record);
    const values = record.cells.slice(0, JUDGED_CELLS).filter(isDatum).length;
    return values > 0 && (data > 0 || names < values || record.filled === 2);
  }

  /** A sentence's commas or spaces, above names that are no sentence. */
  private isSentence(at: number): boolean {
    const next = this.records[at + 1];
    const isProse = (record: SampleRecord): boolean => isSpaced(record) || isPhrase(record);
    return (
      next !== undefined && isProse(itemAt(this.records, at)) && !isProse(next) && this.isNames(next) && !areUnits(next)
    );
  }

  /** Programs that write `# x, y, z` above their numbers mean it as the header. */
  private isCommentedHeader(at: number): boolean {
    const record = itemAt(this.records, at);
    const { width } = this.body;
    return width > 1 && record.cells.length === width && record.filled === width && this.isNames(record);
  }

  /**
   * Where a table of two columns begins below settings, which are as wide as it is: at its last record of names, or
   * if it has none, where labels give way to values.
   */
  private pastSettings(): number {
    const { records, body } = this;
    if (body.used.length !== 2) return 0;
    const beginsTable = (record: SampleRecord, at: number): boolean => {
      const { names, headings, values } = body.votes(record);
      if (record.filled !== 2 || areUnits(record)) return false;
      if (values === 2) return at > 2 && isValue(record.cells[0] ?? '');
      return this.isNames(record) && (record.gap > 0 || (names > 0 && names + headings === 2));
    };
    const start = records
      .slice(0, Math.min(MOST_TITLES + 1, records.length - 2))
      .findLastIndex((record, at) => at > 1 && beginsTable(record, at) && areSettings(records.slice(0, at)));
    const above = records[start - 1];
    const isBelowNames = above !== undefined && this.isRow(itemAt(records, start)) && above.filled === 2;
    return isBelowNames && this.isNames(above) ? this.namesAbove(start) : Math.max(0, start);
  }

  /** The header above a first row, past any row of units. */
  private namesAbove(row: number): number {
    return row - (areUnits(itemAt(this.records, row - 1)) && this.isNames(itemAt(this.records, row - 2)) ? 2 : 1);
  }

  /**
   * Whether a later record is the header, and an earlier one thereby a title or the header's upper row:
   * - one that is not plainly names must name most columns, where the earlier is sparse or a sentence;
   * - names must name more columns, or as many if a gap sets them apart from what is no header;
   * - units just below names never are.
   */
  private displaces(later: number, earlier: number): boolean {
    const { records, body } = this;
    const record = itemAt(records, later);
    const held = itemAt(records, earlier);
    const gain = this.fit(later) - this.fit(earlier);
    const isHeldWeak = held.filled * 2 <= body.used.length || this.isSentence(earlier);
    const { names, isShaky } = body.votes(record);
    if (!this.isNames(record) || isShaky)
      return gain > 0 && isHeldWeak && record.filled * 2 > body.used.length && !this.hasValues(record);
    const isNext = later === earlier + 1;
    const isNoHeader = isNext || isSpaced(held) || this.isRow(held) || this.hasValues(held);
    if (record.gap > 0 && !areUnits(record)) return gain > 0 || (gain === 0 && names > 0 && isNoHeader);
    if (isHeldWeak) return gain > 0;
    return gain > 0 && names > 0 && !(isNext && areUnits(record));
  }

  /** The columns that a record gives a name, less its signs of being something else. */
  private fit(at: number): number {
    const { cells, filled } = itemAt(this.records, at);
    const { width } = this.body;
    const beyond = cells.slice(width).filter(isFilled).length;
    return filled - 2 * beyond - (cells.length === width ? 0 : 0.25) - (this.isSentence(at) ? 0.5 : 0);
  }

  private couldBeHeader(at: number, first: number): boolean {
    const { records, body } = this;
    const record = itemAt(records, at);
    const header = itemAt(records, first);
    const { cells, filled } = record;
    if (isSpaced(record) && !isSpaced(header)) return false;
    // Where types prove that the header is no row, only a record that names nearly every column can rival it.
    if (body.votes(header).names > 0) return filled > 1 && filled >= 0.75 * body.used.length && !this.hasValues(record);
    const isOneName = at === first - 1 && header.gap === 0 && cells.length === body.width && !/\s/.test(cells.join(''));
    return isOneName || (filled > 1 && filled * 3 > body.width);
  }
}

function areUnits({ cells }: SampleRecord): boolean {
  return cells.filter(isFilled).every(isUnit);
}

/** Different labels, each with at most one value. Unlike a table's column, those values are of several kinds. */
function areSettings(records: readonly SampleRecord[]): boolean {
  const labels = records.map(({ cells }) => cells[0]?.trim() ?? '');
  if (records.some(({ filled }) => filled > 2) || labels.some(isValue) || unique(labels).length < labels.length)
    return false;
  if (labels.filter((label) => label.endsWith(':')).length > 1) return true;
  const kinds = records.filter(({ filled }) => filled === 2).map(({ cells }) => kindOf(cells[1] ?? ''));
  return kinds.some(isValueKind) && (kinds.length < 3 || unique(kinds.slice(1)).length > 1);
}

/** A header and rows of its own among what would be titles. */
export function tableAmong(titles: readonly SampleRecord[]): SampleRecord[] {
  const hasValue = ({ cells }: SampleRecord): boolean => cells.slice(0, JUDGED_CELLS).some(isValue);
  for (const [at, names] of titles.entries()) {
    if (names.filled < 2 || hasValue(names) || /^[#%]/.test(names.cells[0] ?? '')) continue;
    const below = titles.slice(at + 1);
    const end = below.findIndex((row) => row.gap > 0 || row.cells.length !== names.cells.length || !hasValue(row));
    const table = [names, ...(end < 0 ? below : below.slice(0, end))];
    const isWide = names.filled > 2 && table.length > 1 && table.every(({ filled }) => filled > 2);
    const opensBlock = at === 0 || names.gap > 0 || titles[at - 1]?.filled === 1;
    if (isWide || (opensBlock && table.length > 2 && !areSettings(table))) return table;
  }
  return [];
}
