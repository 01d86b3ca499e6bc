import { DATE_ORDERS, wallTime } from '../values/calendar.ts';
import { readDate } from '../values/dates.ts';
import { readNumber } from '../values/numbers.ts';

/** Every value that a cell can have, whatever its column's reading. */
function possibleValues(text: string): string[] {
  const number = readNumber(text);
  const date = readDate(text);
  const amounts = [number?.point, number?.comma].flatMap((digits) =>
    digits === undefined ? [] : `number ${/^-?\d{16,}$/.test(digits) ? digits : Number(digits)}`,
  );
  const times = DATE_ORDERS.flatMap((order) => (date && wallTime(date, order)) ?? []);
  return [text.trim(), ...amounts, ...times.map((time) => `time ${time}`)];
}

/** Whether two cells may be spellings of one value, as `1.50` and `1,5` are. */
export function sameCell(a: string, b: string): boolean {
  if (a === b) return true;
  const values = possibleValues(a);
  return possibleValues(b).some((value) => values.includes(value));
}
