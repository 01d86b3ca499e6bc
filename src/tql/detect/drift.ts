import { isDrift } from '../model/cause.ts';
import { NO_EFFECT } from '../model/effects.ts';
import type { Notes } from '../model/facets.ts';
import { isOpen, type QuestionEntry, readQuestions } from '../model/question.ts';
import { readingOf } from '../model/structure.ts';
import { inferColumns, isMeasure } from '../profile/column.ts';
import { profileTable } from '../profile/profile.ts';
import { possibleEffects } from '../questions/options.ts';
import { type Finding, raiseQuestions, withoutQuestions } from '../questions/raise.ts';
import { quantile, shown } from '../sample/figures.ts';
import { Field, sampleRows } from '../sample/sample.ts';
import { type Table, tableOfRows } from '../table/table.ts';
import type { DateOrder } from '../values/calendar.ts';
import { normalise, thousands } from '../wording.ts';
import { ORDER_NAMES } from './date-order.ts';
import { missingValues, outlyingMarkers } from './sentinel.ts';

export const SCALE_DRIFT = 'unit_scale.drift';

const SAMPLED_CELLS = 4000;
const FACTORS = [100, 1000, 1_000_000];
/** Every quartile has moved at least this many times over. */
const LEAST_JUMP = 40;

/** What a glance at some rows shows of a column. */
interface Impression {
  field: Field;
  /** The sizes of its real values other than zero, in ascending order. */
  sizes: Float64Array;
  /** The share of its cells that hold no value, or a marker for none. */
  missing: number;
  order: DateOrder | undefined;
}

export type Impressions = Map<string, Impression>;

/** By normalised name. */
export function impressionsOf(table: Table): Impressions {
  const { columns } = table;
  const rows = sampleRows(table, SAMPLED_CELLS);
  const profile = profileTable(tableOfRows(columns, rows));
  const fields = inferColumns(columns, profile).map((column, position) => new Field(column, position, rows));
  const markers = outlyingMarkers(fields);
  return new Map(
    fields.map((field) => {
      const codes = markers.get(field)?.flatMap((edge) => edge.codes.map(([value]) => value)) ?? [];
      const real = field.column.numbers ? field.sorted.filter((value) => !codes.includes(value)) : new Float64Array();
      const { dataType, format } = field.column;
      const { order } = readingOf({ dataType, format: format.join('; ') });
      const sizes = real.filter(Boolean).map(Math.abs).sort();
      return [normalise(field.name) || field.name, { field, sizes, missing: 1 - real.length / rows.length, order }];
    }),
  );
}

/** A table to compare with: an earlier version, or an earlier file of the same dataset. */
export interface Earlier {
  name: string;
  impressions: Impressions;
  /** Whether it is known to be of the same things. If not, only a jump that is near a power of ten counts. */
  isSeries: boolean;
}

function scaleDrift(before: Impression, { field, sizes }: Impression, { name, isSeries }: Earlier): Finding[] {
  if (Math.min(before.sizes.length, sizes.length) < 2 || !isMeasure(field.column)) return [];
  const moves = [0.25, 0.5, 0.75].map((share) => Math.log10(quantile(sizes, share) / quantile(before.sizes, share)));
  const [, move = 0] = moves;
  if (!moves.every((each) => each * Math.sign(move) >= Math.log10(LEAST_JUMP))) return [];
  const off = (factor: number): number => Math.abs(Math.abs(move) - Math.log10(factor));
  const factor = FACTORS.reduce((best, each) => (off(each) < off(best) ? each : best));
  if (!isSeries && off(factor) > 0.2) return [];
  const undo = `${move > 0 ? 'divide' : 'multiply'} by ${thousands(factor)}`;
  const times = shown(Number((10 ** Math.abs(move)).toPrecision(2)));
  return [
    {
      cause: SCALE_DRIFT,
      subject: field.name,
      question: 'The values have jumped. Has their unit changed?',
      options: [
        ['No: take them as they are written', NO_EFFECT],
        [`Yes: ${undo}, to keep the earlier unit`, { kind: 'times', factor: String(move > 0 ? 1 / factor : factor) }],
      ],
      evidence: `a typical value of ${field.name.trim()} is ${shown(quantile(sizes, 0.5))}, about ${times} times ${move > 0 ? 'larger' : 'smaller'} than in ${name}`,
    },
  ];
}

function orderDrift({ order: was }: Impression, { field, order }: Impression, { name }: Earlier): Finding[] {
  if (!was || !order || was === order) return [];
  return [
    {
      cause: 'date_order.drift',
      subject: field.name,
      question: 'The order of day and month has changed. Which holds now?',
      options: [order, was].map((each) => [ORDER_NAMES[each], { kind: 'order', order: each }]),
      evidence: `${field.name.trim()} has the ${ORDER_NAMES[order].toLowerCase()}, and in ${name} it had the ${ORDER_NAMES[was].toLowerCase()}`,
    },
  ];
}

/** The gaps are gone, and about as many cells have come to hold the least or the greatest value. */
function markerDrift(before: Impression, { field, missing }: Impression, { name }: Earlier): Finding[] {
  const { low = [], high = [] } = field.column.extremes ?? {};
  if (!before.field.column.numbers || missing > 0 || before.missing * before.field.values.length < 2) return [];
  const share = ({ values }: Field, value: number): number =>
    values.filter((it) => it === value).length / values.length;
  return [...low.slice(0, 1), ...high.slice(0, 1)]
    .filter(([value, , seen]) => {
      const gain = share(field, value) - share(before.field, value);
      return seen > 1 && gain >= before.missing / 2 && gain > share(before.field, value) && field.distinct > 3;
    })
    .slice(0, 1)
    .map(([value, written]) => {
      const percent = (part: number): string => `${Math.round(100 * part)}%`;
      const evidence = `${percent(before.missing)} of ${field.name.trim()} had no value in ${name}; now all have one, and ${percent(share(field, value))} are ${written}`;
      return missingValues('sentinel.drift', field.name, [written], evidence);
    });
}

export function findDrift(impressions: Impressions, earlier: Earlier): Finding[] {
  return [...impressions].flatMap(([key, now]) => {
    const before = earlier.impressions.get(key);
    return before ? [scaleDrift, orderDrift, markerDrift].flatMap((compare) => compare(before, now, earlier)) : [];
  });
}

/** Whether a finding takes a column back to where it was before an earlier jump that still stands to be undone. */
function undoes({ cause, options }: Finding, question: QuestionEntry): boolean {
  const [[, first] = [], [, second] = []] = options;
  const possible = possibleEffects(question, question.columns);
  if (cause === SCALE_DRIFT && second?.kind === 'times')
    return possible.some(
      (effect) => effect?.kind === 'times' && Math.abs(Number(effect.factor) * Number(second.factor) - 1) < 1e-9,
    );
  return isOpen(question) && first?.kind === 'order';
}

/** A new drift takes the place of the last one in its column. One that a detector has asked about already is left out. */
export function raiseDrift(notes: Notes, findings: readonly Finding[]): Notes {
  if (findings.length === 0) return notes;
  const questions = readQuestions(notes);
  const about = ({ subject, cause }: Finding): QuestionEntry[] =>
    questions.filter(({ columns, type }) => columns.includes(subject) && cause.startsWith(type));
  const former = (finding: Finding): QuestionEntry[] => about(finding).filter(({ cause }) => isDrift(cause));
  const isAsked = (finding: Finding): boolean =>
    finding.cause !== SCALE_DRIFT && about(finding).some((other) => isOpen(other) && !isDrift(other.cause));
  const fresh = findings.filter((finding) => !isAsked(finding) && !former(finding).some((old) => undoes(finding, old)));
  // Each column has a question of its own, since one may jump back while another stays.
  return fresh.reduce(
    (next, finding) => raiseQuestions(next, [finding], () => false),
    withoutQuestions(notes, findings.flatMap(former)),
  );
}
