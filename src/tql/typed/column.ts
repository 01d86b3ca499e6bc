import { CellReader, type Getter, type InterpretedColumn } from '../formula/cells.ts';
import type { Observed } from '../formula/observed.ts';
import type { Scope } from '../formula/scope.ts';
import type { Row } from '../model/facets.ts';
import { stated } from '../model/structure.ts';
import { DAY, MINUTE } from '../values/calendar.ts';
import { flagIn, isoMoment, type Moment, numberIn } from '../values/cell.ts';
import { isoClock } from '../values/clock.ts';
import { hasLeadingZero, pointInPlainDigits, toNumber } from '../values/plain-digits.ts';
import { isPlainIso } from '../values/plain-iso.ts';
import { SOME_OFFSETS } from '../values/reading.ts';

/** A `timestamp` names no zone, and an `instant` does. `mixed` has both. A `float` has too many digits for a decimal. */
export type TypeName =
  'text' | 'flag' | 'integer' | 'decimal' | 'float' | 'date' | 'timestamp' | 'instant' | 'mixed' | 'time';

/** The type that holds every value of a column. */
export interface ColumnType {
  name: TypeName;
  /** The digits of a number in all, and those after the point. */
  precision: number;
  scale: number;
  /** Minutes ahead of UTC, of the first time that is not in UTC. */
  offset: number;
}

export const TEXT_TYPE: ColumnType = { name: 'text', precision: 0, scale: 0, offset: 0 };

/** As many digits as 64 bits hold, and as 128 do. */
export const NARROW_DIGITS = 18;
export const WIDE_DIGITS = 38;

/** The type that the notes promise. The cells can only widen it, so an edit of them rarely changes what a query means. */
export function declaredType({ kind, count }: InterpretedColumn, structure: Row | undefined): TypeName {
  const dataType = stated(structure, 'dataType').toLowerCase();
  const format = stated(structure, 'format');
  if (kind === 'number') return dataType.startsWith('int') ? 'integer' : 'decimal';
  if (kind === 'text') return dataType === 'boolean' ? 'flag' : 'text';
  if (kind === 'time') return 'time';
  if (count) return count === 'spreadsheet serial' ? 'date' : 'instant';
  if (dataType === 'date') return 'date';
  if (format.includes(SOME_OFFSETS)) return 'mixed';
  return format.includes('+TZ') ? 'instant' : 'timestamp';
}

/** Turns a column's cells into plain decimals, ISO 8601, `true` and `false`, or trimmed text, and finds their type. */
export class TypedColumn {
  readonly read: Getter<string>;
  private readonly reader = new CellReader();
  private wholeDigits = 1;
  private scale = 0;
  private offset = 0;
  private readonly seen = { days: false, timestamps: false, instants: false };

  /** A time that names no zone is given that of `column`, if it has one. */
  constructor(
    readonly column: InterpretedColumn,
    private readonly declared: TypeName,
    private readonly localTime: Scope['localTime'],
  ) {
    this.read = this.getter();
  }

  get observed(): Observed {
    return this.reader.observed;
  }

  /** Of the cells that have been read. */
  get type(): ColumnType {
    const { scale, offset } = this;
    return { name: this.typeName(), precision: this.wholeDigits + scale, scale, offset };
  }

  private typeName(): TypeName {
    const { declared, scale, seen } = this;
    if (this.column.kind === 'number') {
      const digits = this.wholeDigits + scale;
      if (digits > WIDE_DIGITS) return 'float';
      return declared === 'integer' && scale === 0 && digits <= NARROW_DIGITS ? 'integer' : 'decimal';
    }
    if (seen.instants) return seen.days || seen.timestamps ? 'mixed' : 'instant';
    return seen.timestamps || (seen.days && declared !== 'date') ? 'timestamp' : declared;
  }

  private getter(): Getter<string> {
    const { column, reader } = this;
    if (column.kind === 'number') return this.numbers();
    if (column.kind === 'date') return this.moments();
    if (column.kind === 'text') return this.declared === 'flag' ? this.flags() : reader.text(column);
    const clock = reader.clock(column);
    return (cells) => {
      const time = clock(cells);
      if (time === DAY) return '24:00:00';
      return time === null ? null : isoClock(time);
    };
  }

  private flags(): Getter<string> {
    const spelled = this.reader.text(this.column);
    return (cells) => {
      const text = spelled(cells);
      const flag = text === null ? null : flagIn(text, this.column);
      if (text !== null && flag === undefined)
        this.observed.noteGap({ column: this.column.name, text, isMarker: false });
      return typeof flag === 'boolean' ? String(flag) : null;
    };
  }

  private numbers(): Getter<string> {
    const { column } = this;
    const number = this.reader.number(column);
    const isOwnValue = plainDigitsTest(column);
    const units = this.observed.unitsOf(column.name);
    return (cells) => {
      const written = cells[column.position] ?? '';
      const isPlain = isOwnValue(written);
      if (isPlain && !units.has('') && toNumber(written) !== 0) units.add('');
      const digits = isPlain ? written : number(cells)?.toFixed();
      if (digits === undefined) return null;
      const point = digits.indexOf('.');
      this.wholeDigits = Math.max(this.wholeDigits, (point < 0 ? digits.length : point) - Number(digits[0] === '-'));
      if (point >= 0) this.scale = Math.max(this.scale, digits.length - point - 1);
      return digits;
    };
  }

  private moments(): Getter<string> {
    const { column, seen } = this;
    const read = this.reader.moment(column);
    return (cells) => {
      const found = read(cells);
      if (!found) return null;
      const moment = column.zone === undefined ? found : this.inZone(found, column.zone);
      const { time, offset } = moment.date;
      if (time === undefined) seen.days = true;
      else if (offset === undefined) seen.timestamps = true;
      else seen.instants = true;
      this.offset ||= offset ?? 0;
      const written = cells[column.position] ?? '';
      const isIso = moment === found && time !== DAY && column.same.length === 0 && isPlainIso(written);
      return isIso ? written.replace(' ', 'T') : isoMoment(moment);
    };
  }

  /** The offset is looked up twice, since the first try is as many hours off as the zone is. */
  private inZone(moment: Moment, zone: string): Moment {
    const { wall, date } = moment;
    if (date.time === undefined || date.offset !== undefined) return moment;
    const aheadAt = (instant: number): number => this.localTime(instant, zone) - instant;
    return { wall, date: { ...date, offset: Math.round(aheadAt(wall - aheadAt(wall)) / MINUTE) } };
  }
}

/** The fast path of numbers: whether a cell is plain digits that the column's reading leaves as they are. */
function plainDigitsTest(column: InterpretedColumn): (written: string) => boolean {
  const { mark, isMarkOpen, factor, only, same, missing } = column;
  if (factor !== '1' || only !== undefined || same.length > 0) return () => false;
  const markers = missing.flatMap((text) => [Number(text), Number(numberIn(text, column))]).filter(Number.isFinite);
  const takesPoint = mark === 'point' && !isMarkOpen;
  return (written) => {
    const point = written.length > WIDE_DIGITS ? undefined : pointInPlainDigits(written);
    if (point === undefined || (point >= 0 && !takesPoint) || (point !== 1 && hasLeadingZero(written))) return false;
    return markers.length === 0 || !markers.includes(toNumber(written));
  };
}
