import { compareText, sum, unique } from '../collections.ts';
import { isIdentifierName } from '../model/key.ts';
import { isoDay } from '../values/calendar.ts';
import { type DecimalMark, readNumber } from '../values/numbers.ts';
import { DECIMAL_COMMA, EITHER_MARK, IDENTIFIER, orderedPattern } from '../values/reading.ts';
import { type Extremes, emptyExtremes, mergeExtremes, type Tally } from './extremes.ts';
import type { TableProfile } from './profile.ts';
import { type ColumnStats, type DateStats, filledCells, type NumberStats } from './stats.ts';

/** What every row of a column shows about it. */
export interface InferredColumn {
  name: string;
  stats: ColumnStats;
  dataType: string;
  nullAllowed: boolean;
  minValue: string;
  maxValue: string;
  format: string[];
  /** Texts such as `NA` or `***` among numbers or dates. */
  markers: string[];
  /** For numbers: their extremes under the decimal mark that was chosen. */
  extremes?: Extremes;
}

type Shape = Pick<InferredColumn, 'dataType' | 'minValue' | 'maxValue' | 'format' | 'extremes'>;

const MARKER = /^(?:[-–—*.?_/#:x]{1,6}|#?n\/?a|n\.[ad]\.?|nan|null|none|nil|missing|unknown|\\N|#[A-Z/0]+[!?])$/i;
const MOST_ENUM_VALUES = 12;

export function inferColumns(names: readonly string[], profile: TableProfile): InferredColumn[] {
  const numbers = profile.columns.flatMap((stats) =>
    stats.numbers && stats.numbers.count * 2 > filledCells(stats) ? stats.numbers : [],
  );
  // A file is written in one locale, so a column that fits either decimal mark follows the columns that do not.
  const marks = unique(numbers.flatMap((stats) => provenMarks(stats)));
  const tableMark = marks.length === 1 ? marks[0] : undefined;
  return names.map((name, index) => {
    const stats = profile.columns[index] ?? {};
    const values = [...(stats.texts?.values ?? [])];
    const markers = values.filter(([text]) => MARKER.test(text.trim()));
    const labels = values.filter(
      ([text]) => stats.texts?.aggregates.includes(text) || (index === 0 && profile.footers.includes(text)),
    );
    const hasText = (stats.texts?.count ?? 0) > sum([...markers, ...labels].map(([, seen]) => seen));
    const shape = hasText ? undefined : valueShape(name, stats, tableMark);
    const missing = shape ? markers.map(([text]) => text).sort(compareText) : [];
    const { format, ...rest } = shape ?? textShape(stats);
    return {
      name,
      stats,
      ...rest,
      format: [...format, ...missing.map((text) => `missing ${text}`)],
      nullAllowed: filledCells(stats) < profile.rows - (index === 0 ? 0 : profile.footers.length) || missing.length > 0,
      markers: missing,
    };
  });
}

export function provenMarks({ onlyPoint, onlyComma }: NumberStats): DecimalMark[] {
  return [...(onlyPoint ? ['point' as const] : []), ...(onlyComma ? ['comma' as const] : [])];
}

function valueShape(
  name: string,
  { numbers, dates }: ColumnStats,
  tableMark: DecimalMark | undefined,
): Shape | undefined {
  if (numbers && !dates && provenMarks(numbers).length < 2) return numberShape(name, numbers, tableMark);
  return dates && !numbers ? dateShape(dates) : undefined;
}

function numberShape(name: string, stats: NumberStats, tableMark: DecimalMark | undefined): Shape {
  const known = provenMarks(stats)[0] ?? (stats.either ? tableMark : 'point');
  const mark = known ?? 'point';
  const extremes = mergeExtremes(mergeExtremes(emptyExtremes(), stats.plain), stats[mark]);
  const plain = (tally: Tally | undefined): string =>
    (readNumber(tally?.[1] ?? '')?.[mark] ?? '').replace(/^(-?)0+(?=\d)/, '$1');
  const isWhole = !stats.fractional[mark];
  const format = [
    ...(known ? [] : [EITHER_MARK]),
    ...(known === 'comma' ? [DECIMAL_COMMA] : []),
    ...stats.units.toSorted(compareText).map((unit) => (unit === '%' ? 'percent' : `currency ${unit}`)),
    ...(isWhole && isIdentifierName(name) ? [IDENTIFIER] : []),
  ];
  const dataType = isWhole ? 'integer' : 'decimal';
  return { dataType, minValue: plain(extremes.low[0]), maxValue: plain(extremes.high[0]), format, extremes };
}

function dateShape(stats: DateStats): Shape {
  const hasTime = stats.zoned || stats.zoneless !== '';
  const zone = stats.zoned && !stats.zoneless ? '+TZ' : '';
  const patterns = stats.patterns.toSorted(compareText).map((pattern) => {
    if (pattern === 'YYYY-MM-DD' && hasTime) return `ISO8601${zone}`;
    const full = hasTime ? `${pattern} HH:mm${zone}` : pattern;
    const dmy = orderedPattern(full, 'dmy');
    const mdy = orderedPattern(full, 'mdy');
    if (dmy === mdy) return full;
    if (stats.onlyDmy && stats.onlyMdy) return `inconsistent: ${dmy} and ${mdy}`;
    if (stats.onlyDmy || stats.onlyMdy) return stats.onlyDmy ? dmy : mdy;
    return `${dmy} or ${mdy}`;
  });
  const isOpen = (stats.onlyDmy && stats.onlyMdy) || (stats.either && !stats.onlyDmy && !stats.onlyMdy);
  const [minValue = '', maxValue = ''] = isOpen ? [] : stats.range[stats.onlyMdy ? 'mdy' : 'dmy'].map(isoDay);
  return { dataType: hasTime ? 'datetime' : 'date', minValue, maxValue, format: [patterns.join(', ')] };
}

function textShape(stats: ColumnStats): Shape {
  const shape = (dataType: string, ...format: string[]): Shape => ({ dataType, minValue: '', maxValue: '', format });
  const filled = filledCells(stats);
  if (filled === 0) return shape('');
  if (!stats.texts?.values || stats.texts.count < filled) return shape('string');
  const values = [...stats.texts.values.keys()].sort(compareText);
  if (values.every((text) => /^(true|false)$/i.test(text))) return shape('boolean');
  const isListable = values.every(
    (text) => text.length <= 40 && text === text.trim() && !/[|\r\n]|^0\d+$|^-$/.test(text),
  );
  const repeats = filled >= Math.max(4, values.length * (values.length > 4 ? 4 : 2));
  return values.length <= MOST_ENUM_VALUES && isListable && repeats ? shape('enum', values.join('|')) : shape('string');
}
