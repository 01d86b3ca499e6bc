import type { DecimalMark, LedgerSide, NumberCell } from '../values/numbers.ts';
import { toNumber } from '../values/plain-digits.ts';
import { type Cited, cite, mergeCited, noneCited, remember } from './examples.ts';
import { addExtreme, type Extremes, emptyExtremes, mergeExtremes } from './extremes.ts';
import { detach } from './fast-text.ts';

export interface NumberStats {
  count: number;
  /** Values that read the same under either decimal mark, and the others under each. A side of a ledger is no sign here. */
  plain: Extremes;
  point: Extremes;
  comma: Extremes;
  /** The values that allow only one mark. */
  only: Record<DecimalMark, Cited>;
  /** A first example of a value that differs by mark; blank if there is none. */
  either: string;
  /** Whether any value has a fraction, under each mark. */
  fractional: Record<DecimalMark, boolean>;
  units: string[];
  /** How many values have a unit, and how many other than zero have none. */
  dressed: number;
  bare: number;
  /** Whether some value other than zero names no side of a ledger. */
  hasUnsided: boolean;
  /** A first example of a value on each side; blank if there is none. */
  sides: Record<LedgerSide, string>;
  first: number;
  last: number;
  total: number;
  rises: number;
  falls: number;
}

const MOST_UNITS = 24;

function emptyNumbers(first: number): NumberStats {
  return {
    count: 0,
    plain: emptyExtremes(),
    point: emptyExtremes(),
    comma: emptyExtremes(),
    only: { point: noneCited(), comma: noneCited() },
    either: '',
    fractional: { point: false, comma: false },
    units: [],
    dressed: 0,
    bare: 0,
    hasUnsided: false,
    sides: { CR: '', DR: '' },
    first,
    last: first,
    total: 0,
    rises: 0,
    falls: 0,
  };
}

export function addNumber(sofar: NumberStats | undefined, number: NumberCell, text: string): NumberStats {
  const { point, comma, unit, side } = number;
  const value = toNumber(point ?? comma ?? '');
  const stats = sofar ?? emptyNumbers(value);
  stats.count++;
  stats.total += value;
  if (value > stats.last) stats.rises++;
  else if (value < stats.last) stats.falls++;
  stats.last = value;
  if (unit) {
    stats.dressed++;
    remember(stats.units, unit, MOST_UNITS);
  } else if (value !== 0) stats.bare++;
  if (side) stats.sides[side] ||= detach(text);
  else stats.hasUnsided ||= value !== 0;
  if (point === comma) {
    addExtreme(stats.plain, value, text);
    if (!Number.isInteger(value)) stats.fractional = { point: true, comma: true };
    return stats;
  }
  if (point === undefined) cite(stats.only.comma, text);
  else if (comma === undefined) cite(stats.only.point, text);
  else stats.either ||= detach(text);
  if (point !== undefined) addExtreme(stats.point, value, text);
  if (comma !== undefined) addExtreme(stats.comma, Number(comma), text);
  stats.fractional.point ||= point?.includes('.') ?? false;
  stats.fractional.comma ||= comma?.includes('.') ?? false;
  return stats;
}

export function mergeNumbers(into: NumberStats, later: NumberStats): void {
  into.count += later.count;
  into.total += later.total;
  into.rises += later.rises + Number(later.first > into.last);
  into.falls += later.falls + Number(later.first < into.last);
  into.last = later.last;
  into.either ||= later.either;
  into.dressed += later.dressed;
  into.bare += later.bare;
  into.hasUnsided ||= later.hasUnsided;
  into.sides.CR ||= later.sides.CR;
  into.sides.DR ||= later.sides.DR;
  mergeExtremes(into.plain, later.plain);
  for (const mark of ['point', 'comma'] as const) {
    into.fractional[mark] ||= later.fractional[mark];
    mergeCited(into.only[mark], later.only[mark]);
    mergeExtremes(into[mark], later[mark]);
  }
  for (const unit of later.units) remember(into.units, unit, MOST_UNITS);
}

/** The mark that more values need than need the other. */
export function provenMark({ only: { point, comma } }: NumberStats): DecimalMark | undefined {
  if (point.count === comma.count) return undefined;
  return point.count > comma.count ? 'point' : 'comma';
}

export function otherMark(mark: DecimalMark): DecimalMark {
  return mark === 'point' ? 'comma' : 'point';
}
