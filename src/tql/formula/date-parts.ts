import type { Getter } from './cells.ts';
import { inAskersZone, reportCut } from './moments.ts';
import type { Scope } from './scope.ts';
import type { DatePart, DatePartName } from './syntax.ts';
import { refusal } from './tokens.ts';

/** How each part is taken, and the most months that a cell may last to have one. */
const PARTS: Record<DatePartName, { of(date: Date): number; months: number }> = {
  YEAR: { of: (date) => date.getUTCFullYear(), months: 12 },
  QUARTER: { of: (date) => Math.floor(date.getUTCMonth() / 3) + 1, months: 3 },
  MONTH: { of: (date) => date.getUTCMonth() + 1, months: 1 },
  DAY: { of: (date) => date.getUTCDate(), months: 0 },
};

/** As in a comparison with a bare date, a time that has an offset is first moved into the asker's zone. */
export function compileDatePart({ name, argument }: DatePart, scope: Scope): Getter<number> {
  const column = scope.column(argument.name);
  if (column.kind !== 'date') {
    const hint = 'use the column by itself; if its type is wrong, set dataType in @structure';
    throw refusal(argument.at, `${name} needs dates, and ${argument.name.trim()} holds none`, hint);
  }
  const { of, months } = PARTS[name];
  const read = scope.reader.moment(column);
  return (cells) => {
    const moment = read(cells);
    if (!moment) return null;
    if (moment.date.months > months) reportCut(moment, column.name, scope);
    const { wall } = inAskersZone(moment, scope);
    const part = of(new Date(wall));
    if (wall !== moment.wall && part !== of(new Date(moment.wall))) scope.reader.observed.shifted.add(column.name);
    return part;
  };
}
