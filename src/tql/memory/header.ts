import { type Dialect, readHead } from '../csv/dialect.ts';
import { findHeader } from '../csv/header.ts';
import { linesBetween } from '../csv/header-rows.ts';
import { isDatum, kindOf } from '../csv/kinds.ts';
import { splitSample } from '../csv/sample.ts';
import { isHeadingWord } from '../csv/vocabulary.ts';
import type { Table } from '../table/table.ts';

const MAIL = /[^\s@]@[\p{L}\d-]+\.\p{L}/u;

/** Whether some names look like values. Years may name columns, beside a name that is a word. */
export function lookLikeValues(names: readonly string[]): boolean {
  const kinds = names.map(kindOf);
  return (
    names.some((name) => isDatum(name) || MAIL.test(name)) || (kinds.includes('number') && !kinds.includes('text'))
  );
}

function mixesCases(cells: readonly string[]): boolean {
  return [/^\s*\p{Lu}\p{Ll}/u, /^\s*\p{Ll}/u].every((start) => cells.some((text) => start.test(text)));
}

/**
 * Whether a version's new names were a row of the version before, as when a save loses its header or sorts it in among
 * the rows. That table is read only if most names are new.
 */
export function wereRowOf(before: Table, names: readonly string[]): boolean {
  const known = new Set(before.columns);
  const fresh = new Set(names.filter((name) => !known.has(name)));
  if (fresh.size * 2 <= names.length) return false;
  for (const cells of before.rows())
    if (new Set(cells.filter((text) => fresh.has(text))).size * 2 > names.length) return true;
  return false;
}

/**
 * Whether the header at the start of a file may be one of its rows. Reading a table needs only the likelier guess. Here
 * any doubt counts, and so does the lack of any sign either way.
 */
export function mayBeRow(text: string, dialect: Dialect): boolean {
  if (!dialect.header) return false;
  const { headerStart, rows } = readHead(text, dialect);
  const { records } = splitSample(text, headerStart, dialect);
  const [top] = records;
  if (!top) return false;
  if (lookLikeValues(rows.flat())) return true;
  if (records.length <= rows.length) return !top.cells.some(isHeadingWord);

  const { body, first, end, doubts } = findHeader(records, { findsTitles: false });
  if (doubts.length > 0 || linesBetween(records, first, end) < (dialect.headerLines ?? 1)) return true;
  return !records.slice(first, end).some((record) => {
    const { names, headings, data } = body.votes(record);
    // One word over numbers or dates may be a `pending`, and names are seldom written in two ways.
    const isWeak = names === 1 && headings === 0 && !record.cells.some(isHeadingWord) && mixesCases(record.cells);
    return names + headings > data && !isWeak;
  });
}
