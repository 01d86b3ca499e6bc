import type { Body } from './body.ts';
import { isDatum, isValue, isValueKind, kindOf } from './kinds.ts';
import { type Doubt, isFilled, type SampleRecord } from './sample.ts';

type Verdict = 'header' | 'likely header' | 'unproven header' | 'likely data' | 'data';

const DOUBTS: Partial<Record<Verdict, string>> = {
  'likely header': 'the header looks like data; if the file has none, use --no-header',
  'unproven header': 'read as the header, though it is written as the rows are; if it is one of them, use --no-header',
  'likely data': 'read as data, as with --no-header; if it names the columns, use --header',
};

/** Whether a table's first record, which has `rows` more below it, is its header. */
export function guessPresence(record: SampleRecord, body: Body, rows: number): { isHeader: boolean; doubt?: Doubt } {
  const verdict = rows === 0 ? judgeAlone(record) : judge(record, body, rows);
  const text = DOUBTS[verdict];
  return { isHeader: verdict.endsWith('header'), doubt: text ? { at: record.start, text } : undefined };
}

function judgeAlone({ cells }: SampleRecord): Verdict {
  const filled = cells.filter(isFilled);
  if (!filled.some(isDatum)) return 'header';
  return filled.filter(isValue).length * 2 > filled.length ? 'likely data' : 'likely header';
}

/**
 * Types outweigh the look of text:
 * - with signs of both in the types, a clear majority of values makes it data, in doubt;
 * - values that suit their columns, and no cell of another type, make it data;
 * - in a table of text it is data only if much of it is familiar, and with no sign either way it is in doubt.
 */
function judge(record: SampleRecord, body: Body, rows: number): Verdict {
  const { names, headings, data, values, isShaky } = body.votes(record);
  if (names > 0) {
    if (values > 0 && data >= 2 * names + headings && !isShaky) return 'likely data';
    return data >= names + headings || isShaky ? 'likely header' : 'header';
  }
  if (values > 0) {
    if (isShaky && headings >= values) return 'likely header';
    return isShaky || rows < 2 || headings > 2 * data ? 'likely data' : 'data';
  }
  if (record.cells.every((text) => kindOf(text) === 'blank') && body.valueColumns > 0) return 'likely data';
  // Nobody names a column `?` or `NA`.
  const hasMarker = body.columns.some(
    ({ kind }, at) => isValueKind(kind) && isFilled(record.cells[at]) && kindOf(record.cells[at] ?? '') === 'blank',
  );
  if (hasMarker && headings === 0) return 'likely data';
  // A column of values has no name here, as in a row that left its cell blank.
  if (body.valueColumns > 0 && data <= headings) return 'unproven header';
  if (headings > data) return 'header';
  if (data === 0) return rows > 2 ? 'unproven header' : 'header';
  if ((data - headings) * 2 < record.filled) return headings === 0 && rows > 2 ? 'likely data' : 'likely header';
  return data > 2 && headings === 0 ? 'data' : 'likely data';
}
