import { compareText, unique } from '../collections.ts';
import { isIdentifierName } from '../model/key.ts';
import { isCenturyDisputed, isoDay } from '../values/calendar.ts';
import { type DecimalMark, readCounted, readNumber } from '../values/numbers.ts';
import {
  CURRENCY,
  DECIMAL_COMMA,
  DECIMAL_POINT,
  EITHER_MARK,
  EITHER_SIDE,
  IDENTIFIER,
  NEGATIVE,
  orderedPattern,
  SOME_OFFSETS,
  UNIT,
} from '../values/reading.ts';
import { areFlags, isCurrency } from '../values/units.ts';
import { type DateStats, isOrderOpen, possibleOrders } from './date-stats.ts';
import { type Extremes, emptyExtremes, mergeExtremes, type Tally } from './extremes.ts';
import { type NumberStats, provenMark } from './number-stats.ts';
import { type ColumnStats, filledCells } from './stats.ts';

/** What `@structure` says of a column's values. */
export interface Shape {
  dataType: string;
  minValue: string;
  maxValue: string;
  format: string[];
  /** For numbers: their extremes under the decimal mark that was chosen. */
  extremes?: Extremes;
}

const MOST_ENUM_VALUES = 12;

function unitParts({ units, bare }: NumberStats): string[] {
  const name = (unit: string): string => {
    if (areFlags(units, bare > 0)) return `flag ${unit}`;
    if (unit === '%') return 'percent';
    return isCurrency(unit) ? CURRENCY + unit : UNIT + unit;
  };
  return units.toSorted(compareText).map(name);
}

/** A ledger that marks only one side, and not every amount, marks the negative one, unless it also uses a minus. */
function negativeSide({ sides: { CR, DR }, hasUnsided }: NumberStats, { low }: Extremes): string | undefined {
  if (!CR && !DR) return undefined;
  if ((CR && DR) || !hasUnsided || low.some(([value]) => value < 0)) return EITHER_SIDE;
  return CR ? 'CR' : 'DR';
}

/** Three decimal places in some cells and none in others, as in 12.500 and 870, speak against the table's mark. */
function borrowedMark({ either, plain }: NumberStats, tableMark: DecimalMark | undefined): DecimalMark | undefined {
  const hasWhole = plain.high.some(([value]) => value !== 0);
  return hasWhole && either.includes(tableMark === 'point' ? '.' : ',') ? undefined : tableMark;
}

export function numberShape(name: string, stats: NumberStats, tableMark: DecimalMark | undefined): Shape {
  const isDivided = stats.either !== '' || stats.only.point.count > 0;
  const known = provenMark(stats) ?? (isDivided ? borrowedMark(stats, tableMark) : 'point');
  const mark = known ?? 'point';
  const extremes = mergeExtremes(mergeExtremes(emptyExtremes(), stats.plain), stats[mark]);
  const negative = negativeSide(stats, extremes);
  const plain = ([, written = ''] = [] as Tally | []): string => {
    const digits = negative ? undefined : (readNumber(written) ?? readCounted(written))?.[mark];
    return digits?.replace(/^(-?)0+(?=\d)/, '$1') ?? '';
  };
  const isWhole = !stats.fractional[mark];
  const format = [
    ...(known ? [] : [EITHER_MARK]),
    ...(known === 'comma' ? [DECIMAL_COMMA] : []),
    ...unitParts(stats),
    ...(negative ? [NEGATIVE + negative] : []),
    ...(isWhole && isIdentifierName(name) ? [IDENTIFIER] : []),
  ];
  const dataType = isWhole ? 'integer' : 'decimal';
  return { dataType, minValue: plain(extremes.low[0]), maxValue: plain(extremes.high[0]), format, extremes };
}

export function dateShape(stats: DateStats): Shape {
  const hasTime = stats.zoned || stats.zoneless !== '';
  const zone = stats.zoned && !stats.zoneless ? '+TZ' : '';
  const orders = possibleOrders(stats);
  const patterns = stats.patterns.toSorted(compareText).map((pattern) => {
    if (pattern === 'YYYY-MM-DD' && hasTime) return `ISO8601${zone}`;
    const full = hasTime ? `${pattern} HH:mm${zone}` : pattern;
    const ordered = unique(orders.map((order) => orderedPattern(full, order)));
    const isInconsistent = ordered.length > 1 && stats.onlyDmy && stats.onlyMdy;
    return isInconsistent ? `inconsistent: ${ordered.join(' and ')}` : ordered.join(' or ');
  });
  const isOpen = isOrderOpen(stats) || stats.shortYears.some(isCenturyDisputed);
  const [minValue = '', maxValue = ''] = isOpen ? [] : stats.range[orders[0] ?? 'dmy'].map(isoDay);
  const format = [patterns.join(', '), ...(stats.zoned && stats.zoneless ? [SOME_OFFSETS] : [])];
  return { dataType: hasTime ? 'datetime' : 'date', minValue, maxValue, format };
}

export function unranged(dataType: string, ...format: string[]): Shape {
  return { dataType, minValue: '', maxValue: '', format };
}

export function textShape(stats: ColumnStats, tableMark: DecimalMark | undefined): Shape {
  const { texts, numbers } = stats;
  const filled = filledCells(stats);
  if (filled === 0) return unranged('');
  // A formula can still pick the numbers out of a column of text, and then needs their mark.
  const mark = numbers && (provenMark(numbers) ?? (numbers.either ? tableMark : undefined));
  if (mark === 'comma' || (mark && numbers?.either))
    return unranged('string', mark === 'comma' ? DECIMAL_COMMA : DECIMAL_POINT);
  if (!texts?.values || texts.count < filled) return unranged('string');
  const values = [...texts.values.keys()].sort(compareText);
  if (values.every((text) => /^(true|false)$/i.test(text))) return unranged('boolean');
  const isListable = values.every(
    (text) => text.length <= 40 && text === text.trim() && !/[|\r\n]|^0\d+$|^-$/.test(text),
  );
  const repeats = filled >= Math.max(4, values.length * (values.length > 4 ? 4 : 2));
  const isEnum = values.length <= MOST_ENUM_VALUES && isListable && repeats;
  return isEnum ? unranged('enum', values.join('|')) : unranged('string');
}
