import { sum } from '../collections.ts';
import { TqlError } from '../errors.ts';
import { count, thousands } from '../wording.ts';
import { type Dialect, readHead, skipLines } from './dialect.ts';
import type { Irregularities, Tally, WidthTally } from './irregular.ts';
import { countLineEnds, RecordScanner } from './records.ts';
import { isFilled } from './sample.ts';
import { hasStrayQuote, isConflictMarker } from './strays.ts';

/** A table's text above its rows, and what was found in those. */
export interface Surveyed {
  head: string;
  dialect: Dialect;
  irregularities: Irregularities;
}

type Finding = Tally & { text: string; remedy: string };
type Rows = WidthTally & { width: number };

export function refuseConflictMarkers({ head, dialect, irregularities }: Surveyed): void {
  const lines = head.replace(/^\uFEFF/, '').split(/\r\n?|\n/);
  // Below its first line, a header can be inside a quoted cell.
  const inHead = lines
    .slice(0, dialect.skipLines + (dialect.headerLines ?? 1))
    .findIndex((line) => isConflictMarker(line));
  const { marker } = irregularities.oddities;
  if (inHead < 0 && !marker) return;
  const line = inHead < 0 ? countLineEnds(head) + (marker?.line ?? 0) : inHead;
  throw new TqlError(
    'unreadable_table',
    `line ${line + 1}: this is one of git's conflict markers`,
    'keep the right rows and remove the markers, or if it is data, put the cell in quotes; nothing was committed',
  );
}

/** One warning for each kind of damage, with the line of its first case, in the order of the file. */
export function describeDamage({ head, dialect, irregularities }: Surveyed): string[] {
  const { repeatedHeader } = irregularities.oddities;
  const strayQuote = strayInHeader(head, dialect, irregularities.oddities.strayQuote);
  const second = secondTable(irregularities);
  // The rows of a second table are as wide as it is, and it may have a title.
  const isInFirst = ({ line }: Finding): boolean => !second || line < second.line - 2;
  const findings = [
    ...finding(
      strayQuote,
      'a quote does not close where its cell ends',
      'mend it, or if quotes are plain text here, use --quote none',
    ),
    ...finding(repeatedHeader, 'the header comes again', 'it is read as a row, so remove it'),
    ...finding(
      second,
      'a second table seems to begin',
      'it is read as rows of the first, so give it a file of its own',
    ),
    ...unevenRows(irregularities, readHead(head, dialect).names).filter(isInFirst),
  ];
  const firstLine = countLineEnds(head) + 1;
  return findings
    .sort((a, b) => a.line - b.line)
    .map(({ line, count: cases, text, remedy }) => {
      const more = cases > 1 ? ` (and on ${count(cases - 1, 'more line')})` : '';
      return `line ${firstLine + line}: ${text}${more}; ${remedy}`;
    });
}

function finding(tally: Tally | undefined, text: string, remedy: string): Finding[] {
  return tally ? [{ line: tally.line, count: tally.count, text, remedy }] : [];
}

/** Adds a stray quote in the header to those in the rows. Its line lies before theirs, and so below 0. */
function strayInHeader(head: string, dialect: Dialect, inRows: Tally | undefined): Tally | undefined {
  const scanner = new RecordScanner(head, dialect, skipLines(head, dialect.skipLines));
  while (scanner.next())
    if (hasStrayQuote(scanner.writtenCells(), scanner.cells(), dialect))
      return { line: -countLineEnds(head.slice(scanner.start)), count: 1 + (inRows?.count ?? 0) };
  return inRows;
}

function total(tallies: Iterable<Tally>): number {
  return sum([...tallies].map((tally) => tally.count));
}

function secondTable({ oddities, widths, gaps }: Irregularities): Tally | undefined {
  const found = oddities.secondTable;
  const rows = total(widths.values());
  // Words just below the header are a doubt about the header, which has a warning of its own.
  if (!found || found.line === 0) return undefined;
  // Blank lines or words that come every few rows are the table's own layout.
  return found.count > 1 + rows / 4 || (gaps > 2 && gaps * 2 > rows) ? undefined : found;
}

/**
 * - A row with text beyond the header is always reported, since it makes a column.
 * - So is a header that names more columns than any row has.
 * - Other rows that differ from the usual width are reported only if they are rare. Footnotes do not count.
 */
function unevenRows({ widths, footnotes, oddities }: Irregularities, names: string[]): Finding[] {
  const overflow = finding(
    oddities.overflow,
    'a row has more cells than the header',
    'the extra cells are kept in columns of their own, so look for a delimiter that lacks quotes',
  );
  const isAsHeader = ({ width }: Rows): number => Number(width === names.length);
  const [usual, ...others] = [...widths]
    .map(([width, rows]) => ({ ...rows, width, count: rows.count - footnotes.filter((own) => own === width).length }))
    .filter((rows) => rows.count > 0)
    .sort((a, b) => b.count - a.count || isAsHeader(b) - isAsHeader(a) || a.line - b.line);
  if (!usual) return overflow;
  const named = names.findLastIndex(isFilled) + 1;
  if (others.length === 0 && usual.width < named) {
    const text = `the rows have ${count(usual.width, 'cell')}, and the header names ${thousands(named)}`;
    return finding({ ...usual, count: 1 }, text, 'they are padded at their ends, so check that the names fit');
  }

  const fullWidth = Math.min(usual.width, named || usual.width);
  const short = others.filter((rows) => rows.width < fullWidth && !omitBlankEnd(rows, usual));
  const long = others.filter(({ width }) => width > Math.max(usual.width, names.length));
  if (!areRare([...short, ...long], total([usual, ...others]))) return overflow;
  return [
    ...ofOtherWidth(short, usual, 'it is padded at its end, so check that no cell has slipped'),
    ...(overflow.length > 0 ? overflow : ofOtherWidth(long, usual, 'check that no cell has slipped')),
  ];
}

/** Stretches of rows that lack only a cell which most others leave empty come from a program that omits it. */
function omitBlankEnd(rows: Rows, usual: Rows): boolean {
  return rows.width === usual.width - 1 && usual.blankEnds * 2 > usual.count && rows.count > 3 * rows.runs;
}

/** One place in 25 rows, or up to three in a short table. */
function areRare(uneven: Rows[], rows: number): boolean {
  return sum(uneven.map(({ runs }) => runs)) <= Math.max(rows / 25, Math.min(3, 1 + rows / 8));
}

function ofOtherWidth(group: Rows[], usual: Rows, remedy: string): Finding[] {
  const [first] = group.toSorted((a, b) => a.line - b.line);
  if (!first) return [];
  const text = `a row has ${count(first.width, 'cell')} where most have ${thousands(usual.width)}`;
  return finding({ line: first.line, count: total(group) }, text, remedy);
}
