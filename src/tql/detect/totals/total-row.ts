import { itemAt, unique } from '../../collections.ts';
import { saysTotal } from '../../profile/total-words.ts';
import type { Finding } from '../../questions/raise.ts';
import type { Field } from '../../sample/sample.ts';
import type { DataDetector, DataEvidence } from '../evidence.ts';
import { footerRows, labelledTotals, overlappingTotals, proof, totalsInLevels } from './findings.ts';
import { type Item, NEARLY } from './fit.ts';
import { type Comparison, compareLabels, compareRows } from './items.ts';
import { findLevels } from './levels.ts';
import { findTotals, type Totals } from './search.ts';
import { labelsOfTotals } from './worded.ts';

const TRIED_ROWS = 600;

/** A finding, and which rows of the sample it accounts for. */
interface Proven {
  finding: Finding;
  holds(row: number): boolean;
}

function ofTotals(
  { fits, totals, overlapped }: Totals,
  comparison: Comparison,
  label: Field,
  data: DataEvidence,
): Proven {
  const found = unique(totals.toSorted((a, b) => a.row - b.row).map(({ row }) => label.text(row)));
  const labels = labelsOfTotals(label, found, data);
  const evidence = proof(itemAt(fits, 0), comparison, label);
  if (overlapped)
    return { finding: overlappingTotals(label, labels, label.text(overlapped.row), evidence), holds: () => true };
  const texts = new Set(labels.map((text) => text.trim()));
  const isExact = fits.every((fit) => fit.isExact);
  return { finding: labelledTotals(label, labels, evidence, isExact), holds: (row) => texts.has(label.text(row)) };
}

function amongLabels(label: Field, data: DataEvidence): Proven[] {
  const { sample, grain } = data;
  const comparison = label.column.dates && !label.column.stats.texts ? undefined : compareLabels(label, sample, grain);
  if (!comparison) return [];
  const totals = findTotals(comparison.items, comparison.slots, true);
  const isSimple = totals?.totals.length === 1 && !totals.overlapped;
  const levels = isSimple ? undefined : findLevels(label, grain.dimensions, comparison);
  if (levels) return [{ finding: totalsInLevels(levels, comparison, label), holds: () => true }];
  return totals ? [ofTotals(totals, comparison, label, data)] : [];
}

/** Of a table too long for its sample to hold the parts, the statistics of every row still show a total at one end. */
function totalAtEnd({ slots }: Comparison, total: Item): Totals | undefined {
  const sums = slots.map(({ measure }, slot) => (measure.column.numbers?.total ?? 0) - itemAt(total.values, slot));
  const slot = slots.findIndex(({ unit }, at) => {
    const stated = itemAt(total.values, at);
    return Math.abs(stated) > 1000 * unit && Math.abs(itemAt(sums, at) / stated - 1) < 1e-6;
  });
  if (slot < 0) return undefined;
  return { totals: [total], fits: [{ total, parts: [], isExact: true, slot, added: itemAt(sums, slot) }] };
}

/** A long list is searched only if subtotals show among its first rows, or one value is about half of its column's sum. */
function mayHoldTotals({ sample, grain }: DataEvidence): boolean {
  if (sample.rows.length <= TRIED_ROWS) return true;
  const isHalf = ({ column: { numbers }, sorted }: Field): boolean =>
    sorted.some((value) => Math.abs((numbers?.total ?? 0) / value / 2 - 1) < NEARLY);
  if (grain.measures.some(isHalf)) return true;
  const { items, slots } = compareRows(sample, grain, TRIED_ROWS);
  return findTotals(items, slots) !== undefined;
}

/** Rows are named by the first column in which no ordinary row has their text. */
function amongRows(data: DataEvidence, known: readonly Proven[]): Proven[] {
  const { sample, grain } = data;
  const comparison = compareRows(sample, grain);
  const { items, slots } = comparison;
  const ends = sample.isWhole ? [] : [itemAt(items, items.length - 1), itemAt(items, 0)];
  const totals = ends.map((end) => totalAtEnd(comparison, end)).find(Boolean) ?? findTotals(items, slots);
  const rows = new Set(totals?.totals.map(({ row }) => row));
  if (!totals || [...rows].every((row) => known.some(({ holds }) => holds(row)))) return [];
  const label = [...grain.dimensions, ...grain.measures].find((field) => {
    const texts = new Set([...rows].map((row) => field.text(row)).filter((text) => !saysTotal(text)));
    return sample.rows.every((_, row) => rows.has(row) || !texts.has(field.text(row)));
  });
  return label ? [ofTotals(totals, comparison, label, data)] : [];
}

/** Outside the key, a second column with such labels only names the same rows again. */
function byWords(data: DataEvidence, proven: readonly Finding[]): Finding[] {
  const isStated = ({ name }: Field): boolean => data.provenance.columns.get(name)?.totals !== undefined;
  const why = (field: Field): string =>
    `${isStated(field) ? 'the sheet works them out from other rows' : 'the label says so'}, and a sum over all rows would count them twice`;
  return data.sample.fields
    .filter(({ name }) => !proven.some(({ subject }) => subject === name))
    .map((field) => ({ field, labels: labelsOfTotals(field, [], data) }))
    .filter(({ labels }) => labels.length > 0)
    .filter(({ field }, at) => isStated(field) || data.grain.key.includes(field) || at + proven.length === 0)
    .map(({ field, labels }) => labelledTotals(field, labels, why(field), false));
}

/** Arithmetic first: among the labels of each column of the key, and then among the rows. Then what labels say. */
export const detectTotalRows: DataDetector = (data) => {
  const { grain, sample, columns, profile } = data;
  const [first] = columns;
  const hasFooter = first && profile.footers.length > 0 && profile.footers.length * 2 < profile.rows;
  const footers = hasFooter ? [footerRows(first.name, profile.footers)] : [];
  if (grain.measures.length === 0) return footers;
  const byLabel = grain.key.flatMap((label) => amongLabels(label, data));
  const byRow = mayHoldTotals(data) ? amongRows(data, byLabel) : [];
  const addsRows = ({ holds }: Proven): boolean =>
    sample.rows.some((_, row) => holds(row) && !byRow.some((other) => other.holds(row)));
  const proven = [...byLabel.filter(addsRows), ...byRow].map(({ finding }) => finding);
  return [...proven, ...byWords(data, proven), ...footers];
};
