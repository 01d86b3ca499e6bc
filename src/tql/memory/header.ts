import { type Dialect, readHead } from '../csv/dialect.ts';
import { findHeader } from '../csv/header.ts';
import { linesBetween } from '../csv/header-rows.ts';
import { isDatum, kindOf } from '../csv/kinds.ts';
import { splitSample } from '../csv/sample.ts';
import { isHeadingWord } from '../csv/vocabulary.ts';

const MAIL = /[^\s@]@[\p{L}\d-]+\.\p{L}/u;

/** Whether some names look like values. Years may name columns, beside a name that is a word. */
export function lookLikeValues(names: readonly string[]): boolean {
  const kinds = names.map(kindOf);
  return (
    names.some((name) => isDatum(name) || MAIL.test(name)) || (kinds.includes('number') && !kinds.includes('text'))
  );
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
    return names + headings > data;
  });
}
