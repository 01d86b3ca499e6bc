import type { Header } from './header.ts';
import { isValue } from './kinds.ts';
import { isFilled, isPhrase, isQuoted, isSpaced, type SampleRecord, share } from './sample.ts';
import type { Syntax } from './syntax.ts';
import { isHeadingWord } from './vocabulary.ts';

/** A sample as one delimiter splits it, without its comments and footnotes. */
export interface SplitTable {
  syntax: Syntax;
  titles: SampleRecord[];
  /** The header's first record, or the first row. */
  top: SampleRecord;
  rows: SampleRecord[];
  header: Header;
  /** The part of the rows that are as wide as the header, and as most others. */
  asHeader: number;
  asEachOther: number;
}

/** How strongly a sample says that a character is a delimiter at all, and the file not one column of text. */
export const SUPPORT = { none: 0, possible: 1, likely: 2, proven: 3 };

/**
 * A usual delimiter that splits the first line counts, unless it stands as in a sentence and the rows are uneven.
 * Below a first line that it leaves whole, which may be a title or the name of the only column, it needs even rows
 * that are neither numbers such as `1,5` nor sentences.
 */
export function usualSupport(table: SplitTable): number {
  const { top, rows, titles, header, asHeader, asEachOther } = table;
  const { body } = header;
  const split = [top, ...rows].filter(({ cells }) => cells.length > 1);
  const isProse = share(split, isSpaced) > 0.75 && body.valueColumns < Math.min(2, body.width);
  const couldNameOneColumn = titles[0]?.cells.length === 1 && (top.gap === 0 || !areSingleValues(table));
  if (!couldNameOneColumn) {
    if (isProse && asHeader < 0.5 && asEachOther < 0.5) return SUPPORT.possible;
    const arePairs = !hasHeader(table) && body.width === 2 && isValue(top.opening) && areSingleValues(table);
    return arePairs ? againstDecimals(split) : SUPPORT.proven;
  }
  if (hasProvenHeader(table) && !isSpaced(top)) return SUPPORT.proven;
  const isEven = asEachOther >= 0.75 && split.length >= titles.length;
  if (areSingleValues(table)) return hasCounter(split) ? SUPPORT.possible : SUPPORT.none;
  if (isProse && !isEven) return SUPPORT.none;
  if (isProse) return body.width > 2 && rows.length > 2 ? SUPPORT.likely : SUPPORT.possible;
  return isEven ? SUPPORT.proven : Number(asEachOther >= 0.5) + Number(titles.length > 1);
}

/** Pairs such as `1,5` may be decimals. Those are padded to one length or have no last zero, and no number has a first. */
function againstDecimals(pairs: SampleRecord[]): number {
  const seconds = pairs.map(({ cells }) => cells[1] ?? '');
  if (seconds.some((text) => /^0\d/.test(text))) return SUPPORT.possible;
  const isPadded = seconds.every(({ length }) => length === seconds[0]?.length);
  return !isPadded && seconds.some((text) => /\d0$/.test(text)) ? SUPPORT.proven : SUPPORT.likely;
}

/** A rare delimiter needs even rows, and gains support from each thing that splitting plain text would not give. */
export function rareSupport(table: SplitTable): number {
  const { syntax, top, rows, titles, header, asHeader, asEachOther } = table;
  const { width, valueColumns } = header.body;
  // R writes no name for its column of row labels.
  const fitsHeader = asHeader >= 0.75 || (top.cells.length === width - 1 && isQuoted(top, 0));
  const records = [top, ...rows];
  if (areSingleValues(table)) {
    if (!fitsHeader || !hasProvenHeader(table) || isPhrase(top))
      return hasCounter(records) ? SUPPORT.possible : SUPPORT.none;
    return hasQuotes(top) ? SUPPORT.proven : SUPPORT.possible;
  }
  if (rows.length === 0 || asEachOther < 0.75 || !fitsHeader) {
    const areNumbers = records.slice(0, 20).every(({ cells }) => cells.slice(0, 50).filter(isFilled).every(isValue));
    return areNumbers && titles.length === 0 && width > 2 ? SUPPORT.likely : SUPPORT.none;
  }
  if (asEachOther > 0.95 && records.some(hasQuotes)) return SUPPORT.proven;
  const name = titles.length === 1 && top.gap === 0 ? titles[0]?.opening : undefined;
  if (name !== undefined && !isValue(name) && !hasProvenHeader(table)) return belowName(name, table);

  const isSpace = syntax.delimiter === ' ';
  const isLong = rows.length > 3 && asEachOther > 0.95;
  const signs = {
    aColumnOfValues: valueColumns > 0,
    several: valueColumns > 1,
    onlyValues: valueColumns === width,
    namesOverValues: valueColumns > 0 && hasProvenHeader(table) && !isPhrase(top),
    belowTitles: titles.length > 0 && valueColumns > 0,
    noLineToNameOneColumn: valueColumns > 0 && !hasHeader(table) && isLong,
    identifiers: hasHeader(table) && top.cells.some((name) => /\w_\w|\p{Ll}\p{Lu}/u.test(name)),
    wide: width > 2 && (isLong || valueColumns > 0 || !isSpace),
    veryWide: width > 4 && isLong,
    aligned: syntax.aligned === true && isLong,
    unlikeProse: !isSpace && share(records, isSpaced) < 0.5,
    rareInText: !/[ :]/.test(syntax.delimiter) && share(records, ({ cells }) => /\S$/.test(cells[0] ?? '')) > 0.5,
  };
  return Object.values(signs).filter(Boolean).length;
}

/** Rows with no header of their own, just below a line that may name them all as one column. */
function belowName(name: string, { header, syntax }: SplitTable): number {
  const { valueColumns } = header.body;
  if (valueColumns > 2 || (valueColumns > 0 && !/[ :]/.test(syntax.delimiter))) return SUPPORT.likely;
  return valueColumns === 0 || isHeadingWord(name) ? SUPPORT.none : SUPPORT.possible;
}

/** Whether the first or second cells count the rows. */
function hasCounter(records: SampleRecord[]): boolean {
  const counts = (at: number): boolean =>
    share([...records.entries()], ([row, { cells }]) => cells[at] === String(row + 1)) > 0.5;
  return records.length > 2 && (counts(0) || counts(1));
}

function hasQuotes(record: SampleRecord): boolean {
  return record.cells.some((_, at) => isQuoted(record, at));
}

function hasHeader({ header }: SplitTable): boolean {
  return header.end > header.first;
}

function hasProvenHeader(table: SplitTable): boolean {
  return hasHeader(table) && table.header.body.votes(table.top).names > 0;
}

/** Lines that are one value as they stand, such as `1,5`, `10:30` or an address on the web. None has a tab. */
function areSingleValues({ top, rows, syntax }: SplitTable): boolean {
  if (syntax.delimiter === '\t') return false;
  const isSingle = (line: string): boolean => isValue(line) || /^\w+:\/\/[^\s,;|]+$|^[a-z]:\\[^,;|\t]*$/i.test(line);
  return (
    share(rows.length > 0 ? rows.slice(0, 20) : [top], ({ written }) => isSingle(written.join(syntax.delimiter))) > 0.75
  );
}
