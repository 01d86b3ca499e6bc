import Big from 'big.js';
import { clockIn, type Moment, momentIn, numberCellIn, numberIn, wholeYear } from '../values/cell.ts';
import { hasDateShape, readDate } from '../values/dates.ts';
import { isWeekday, monthNumber } from '../values/names.ts';
import { readNumber } from '../values/numbers.ts';
import type { ValueKind } from '../values/reading.ts';
import { unitName } from '../values/units.ts';
import { few, shorten } from '../wording.ts';
import type { InterpretedColumn } from './cells.ts';
import type { TextValue } from './syntax.ts';
import { refusal } from './tokens.ts';

// A text in a formula is read as the kind of value that it is compared with. Undefined means that it is none.

/** What a text looks like by itself. */
export function apparentKind({ text }: TextValue): ValueKind {
  if (readNumber(text)) return 'number';
  if (hasDateShape(text)) return 'date';
  return clockIn(text) === undefined ? 'text' : 'time';
}

/** Whether a text has digits, or is a month or a weekday. */
export function hasOwnOrder(text: string): boolean {
  return /\d/.test(text) || monthNumber(text) > 0 || isWeekday(text);
}

/** A number in quotes is written as the column's cells are, or else with a decimal point. */
export function numberLiteral({ text, at }: TextValue, column: InterpretedColumn): Big | undefined {
  const number = numberCellIn(text, column);
  const { name, mark, only } = column;
  const units = only ? [only] : column.units;
  if (mark === 'comma' && number?.point && number.comma && number.point !== number.comma)
    throw refusal(at, `'${text}' could be ${number.comma} or ${number.point}`, 'write it with no quotes, as in 1200.5');
  if (number?.unit && units.length > 0 && !units.some((unit) => unitName(unit) === unitName(number.unit)))
    throw refusal(
      at,
      `${name} is in ${few(units)}, and cannot be compared with '${text}'`,
      'units are not converted; give it in that of the column',
    );
  const digits = numberIn(text, column) ?? (number?.side ? undefined : number?.point);
  return digits === undefined ? undefined : new Big(digits);
}

/** A year alone is the whole of it. Day and month must be plain from the text, whatever the column's order. */
export function momentLiteral({ text, at }: TextValue, column: InterpretedColumn): Moment | undefined {
  if (/^\d{4}$/.test(text)) return wholeYear(Number(text));
  const moment = momentIn(text, { ...column, order: column.order === 'ymd' ? 'ymd' : undefined });
  if (moment || !hasDateShape(text)) return moment;
  const problem = readDate(text) ? 'could be more than one date' : 'is no date of the calendar';
  throw refusal(at, `'${shorten(text)}' ${problem}`, "write it as 'YYYY-MM-DD', or 'YYYY-MM' for a whole month");
}
