import { itemAt, sum, unique } from '../collections.ts';
import { isProvisional } from '../model/authorship.ts';
import { causeAbout } from '../model/cause.ts';
import { NO_EFFECT } from '../model/effects.ts';
import { readingOf } from '../model/structure.ts';
import type { InferredColumn } from '../profile/column.ts';
import type { Tally } from '../profile/extremes.ts';
import type { Finding } from '../questions/raise.ts';
import type { Field } from '../sample/sample.ts';
import { isMissing } from '../values/cell.ts';
import { IDENTIFIER } from '../values/reading.ts';
import { count } from '../wording.ts';
import type { DataDetector, DataEvidence } from './evidence.ts';

/** Values that people choose because no real one will be like them. They need less evidence than others. */
const CONVENTIONAL = /^(9{2,}(\.9+)?|9\.9{2,}|0\.99+|9+[678]|8{2,}|7{2,})$/;
const FAILED = /^#[A-Z/0]+[!?]$/;
const MOST_CODES = 3;

/** The outermost values at one end of a column, and how they lie to the rest. */
interface Edge {
  codes: Tally[];
  seen: number;
  next: Tally;
  gap: number;
  /** From the nearest other value to the one after it. */
  step: number;
  spread: number;
  /** Whether they are the only negative values. */
  isOnlyNegative: boolean;
}

function edgesOf(end: Tally[], farEnd: Tally[]): Edge[] {
  return end.slice(1, MOST_CODES + 1).map((next, at) => {
    const codes = end.slice(0, at + 1);
    const [inner] = itemAt(codes, at);
    // The far end may be a marker too.
    const [far = next, nearer = far] = farEnd;
    const reach = CONVENTIONAL.test(String(Math.abs(far[0]))) && farEnd.length > 2 ? nearer[0] : far[0];
    return {
      codes,
      next,
      seen: sum(codes.map(([, , seen]) => seen)),
      gap: Math.abs(inner - next[0]),
      step: Math.abs((end[at + 2]?.[0] ?? Number.NaN) - next[0]),
      spread: Math.abs(reach - next[0]),
      isOnlyNegative: inner < 0 && next[0] >= 0,
    };
  });
}

/**
 * 1. Conventional values that are the only negative ones, or repeat beyond a sudden gap, or lie far off.
 * 2. Whole negative numbers among none other, that outnumber the least real value.
 * 3. A few nines beyond a short scale whose last step is in common use.
 * 4. Any one value that repeats, more than values do here, at twice the others' whole range from them.
 */
function standsApart(end: Edge, field: Field): boolean {
  const { codes, seen, next, gap, step, spread, isOnlyNegative } = end;
  const values = codes.map(([value]) => value);
  const [edge = 0] = values;
  if (values.includes(0)) return false;
  if (values.every((value) => CONVENTIONAL.test(String(Math.abs(value))))) {
    if (edge < 0 && (isOnlyNegative || gap > spread)) return true;
    if (seen > 1 && gap > 20 * step && gap > Math.abs(edge) / 3 && Math.abs(edge) > Math.abs(next[0])) return true;
    // 99.99 and 999 are also prices.
    const isFar = gap > 5 * spread && gap > edge / 2 && (edge >= 999 || (seen > 1 && spread > 0));
    const isPile = seen > 2 && seen > next[2] && gap > spread / 2 && spread > 2 && !/9$/.test(next[1]);
    if (edge > next[0] && (isFar || isPile)) return true;
  }
  const areRepeated = codes.every(([value, , times]) => Number.isInteger(value) && times > 1);
  if (
    isOnlyNegative &&
    areRepeated &&
    spread > 2 &&
    seen > next[2] &&
    (codes.length === 1 || gap > 1 || seen > 4 * next[2])
  )
    return true;
  const length = field.column.numbers?.count ?? 0;
  if (
    isBeyondScale(end, field) &&
    edge % 10 === 9 &&
    (gap > 2 || !values.includes(8)) &&
    next[2] >= Math.max(20, length / 40) &&
    seen < length / 6
  )
    return true;
  const isFarOff = codes.length === 1 && seen > 2 && seen > 2 * next[2] && gap > 2 * spread;
  return isFarOff && field.distinct > 5 && seen > field.sorted.length / field.distinct;
}

/** A value that is a marker in one column needs only to lie outside the others of the next. */
function isShared({ codes, gap, spread, isOnlyNegative }: Edge, known: ReadonlySet<number>): boolean {
  return codes.every(([value]) => known.has(value)) && (isOnlyNegative || (gap > 1 && gap > spread / 10));
}

/** Survey answers from 1 to 5 with a 9 for "no answer". In a short table that shows only as a pattern across columns. */
function isBeyondScale({ codes, gap, next, seen }: Edge, field: Field): boolean {
  const areCodes = codes.every(([value]) => value > next[0] && /^(9*[789]|88|77)$/.test(String(value)));
  return field.column.dataType === 'integer' && areCodes && seen > 1 && gap > 1 && next[0] >= 2 && field.distinct <= 12;
}

/** Whether a person or an import has already said in `@structure` that a value stands for none. */
export function isDeclaredMissing({ declared }: DataEvidence, column: string, text: string): boolean {
  const row = declared.get(column);
  return !isProvisional(row) && isMissing(text, readingOf(row));
}

export function missingValues(cause: string, subject: string, values: string[], evidence: string): Finding {
  return {
    cause: causeAbout(cause, values.join(' or ')),
    subject,
    question: `Does ${values.join(' or ')} mean that a value is missing?`,
    options: [
      ['Missing', { kind: 'missing', values }],
      ['A real value', NO_EFFECT],
    ],
    evidence,
  };
}

/** The values at the ends of each column that seem to stand for none, by column. */
export function outlyingMarkers(fields: readonly Field[]): Map<Field, Edge[]> {
  const ends = fields.flatMap((field) => {
    const { extremes, format } = field.column;
    if (!extremes || format.includes(IDENTIFIER)) return [];
    return [edgesOf(extremes.low, extremes.high), edgesOf(extremes.high, extremes.low)].map((edges) => ({
      field,
      edges,
    }));
  });
  const scales = ends.flatMap(({ field, edges }) => edges.findLast((edge) => isBeyondScale(edge, field)) ?? []);
  const proven = ends.flatMap(({ field, edges }) => edges.filter((edge) => standsApart(edge, field)));
  const known = new Set(
    [...proven, ...(scales.length > 2 ? scales : [])].flatMap(({ codes }) => codes.map(([v]) => v)),
  );
  const markers = new Map<Field, Edge[]>();
  for (const { field, edges } of ends) {
    const edge = edges.findLast((each) => standsApart(each, field) || isShared(each, known));
    if (edge) markers.set(field, [...(markers.get(field) ?? []), edge]);
  }
  return markers;
}

/** `NA` and `null` explain themselves. A dash or stars may as well mean zero, and `#REF!` hides whatever it was. */
function textMarkers({ name, markers, extremes }: InferredColumn): Finding[] {
  const values = markers.filter((text) => !/\p{L}{2}|\/a|\\N|\p{L}\.|^: /iu.test(text) || FAILED.test(text));
  if (values.length === 0 || !extremes) return [];
  return [
    {
      cause: causeAbout('sentinel.symbol', values.join(' or ')),
      subject: name,
      question: `Does ${values.join(' or ')} mean that a value is missing, or that it is zero?`,
      options: [
        ['Missing', { kind: 'missing', values }],
        ['Zero', { kind: 'same', pairs: values.map((text) => [text, '0']) }],
      ],
      evidence: `${values.join(' and ')} stands among the numbers of ${name}`,
    },
  ];
}

export const detectSentinels: DataDetector = (data) => {
  const { fields } = data.sample;
  const markers = outlyingMarkers(fields);
  return fields.flatMap((field) => {
    const edges = (markers.get(field) ?? []).flatMap((edge) => {
      const codes = edge.codes.filter(([, written]) => !isDeclaredMissing(data, field.name, written));
      return codes.length > 0 ? { ...edge, codes, seen: sum(codes.map(([, , seen]) => seen)) } : [];
    });
    const values = unique(edges.flatMap(({ codes }) => codes.map(([, written]) => written)));
    const evidence = edges.map(
      ({ codes, seen, next }) =>
        `${field.name.trim()} is ${codes.map(([, written]) => written).join(' or ')} in ${count(seen, 'row')}, and its nearest other value is ${next[1]}`,
    );
    const outliers =
      values.length > 0 ? [missingValues('sentinel.outlier', field.name, values, evidence.join('; '))] : [];
    return [...outliers, ...textMarkers(field.column)];
  });
};
