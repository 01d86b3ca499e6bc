import { itemAt, unique } from '../collections.ts';
import { isValue } from './kinds.ts';
import { isQuoted, type SampleRecord } from './sample.ts';

const JUDGED_COLUMNS = 60;
const JUDGED_LENGTH = 200;

/** Another delimiter, where it does not stand as it would in a sentence. */
const SEAM = /[;\t|]|,(?!\s)|(?<=[^\s#])[#~^](?=\S)/;

/** From 0 to 1: how far a record's cells show no sign of having been split in the wrong place. */
export function wholeness(record: SampleRecord): number {
  const cells = record.cells.slice(0, JUDGED_COLUMNS);
  const scores = [...cells.keys()].map((at) => (isQuoted(record, at) ? 1 : wholenessOf(itemAt(cells, at).trim())));
  const mean = scores.reduce((total, score) => total + score, 0) / scores.length;
  // One torn cell tells as much in a wide record as in a narrow one.
  return (mean + Math.min(...scores)) / 2;
}

/**
 * A cell is torn if it is a delimiter, has half a pair of brackets or quotes, or joins unlike things, as `pen;1` does. A list of like
 * things, such as `a|b` or a vector of numbers, may be meant as one cell.
 */
function wholenessOf(cell: string): number {
  const text =
    cell.length > JUDGED_LENGTH ? `${cell.slice(0, JUDGED_LENGTH / 2)} ${cell.slice(-JUDGED_LENGTH / 2)}` : cell;
  const hasHalfQuote = /^"|"$/.test(text) || (/[ :]"\S|\S"[ :]/.test(text) && text.split('"').length % 2 === 0);
  if (hasHalfQuote || /^[,;|#:]$/.test(text) || /[([{]/.test(text) !== /[)\]}]/.test(text)) return 0;
  if (/^[-\d.]+(?: +[-\d.]+)+$/.test(text)) return isValue(text) ? 1 : text.split(/ +/).length > 3 ? 0.75 : 0.25;
  if (!SEAM.test(text) || isValue(text) || /^\w*[([{].*[)\]}]$/.test(text)) return 1;
  return unique(text.split(SEAM).map(isValue)).length === 1 ? 0.5 : 0;
}
