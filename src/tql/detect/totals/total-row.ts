import { itemAt, unique } from '../../collections.ts';
import { quoteName } from '../../formula/tokens.ts';
import { causeAbout } from '../../model/cause.ts';
import { NO_EFFECT } from '../../model/effects.ts';
import type { Finding, Option } from '../../questions/raise.ts';
import { shown } from '../../sample/figures.ts';
import type { Field } from '../../sample/sample.ts';
import { few, quoteText, shorten } from '../../wording.ts';
import type { DataDetector, DataEvidence } from '../evidence.ts';
import type { Fit } from './fit.ts';
import { type Comparison, compareLabels, compareRows } from './items.ts';
import { findLevels, type Levels } from './levels.ts';
import { findTotals, type Totals } from './search.ts';
import { trustedLabels, wordedLabels } from './worded.ts';

const AS_ROWS: Option = ['Count them as rows', NO_EFFECT];
const NO_LABEL = '(blank)';

function said(label: string): string {
  return shorten(label.trim(), 40) || NO_LABEL;
}

function without(column: string, labels: readonly string[]): string {
  const name = quoteName(column);
  const listed = labels.filter(Boolean).map(quoteText).join(', ');
  if (listed === '') return `${name} IS NOT NULL`;
  return `${name} IS ${labels.includes('') ? 'NOT NULL AND' : 'NULL OR'} ${name} NOT IN (${listed})`;
}

function leaveOut(column: string, labels: readonly string[]): Option {
  return ['Leave them out', { kind: 'where', condition: without(column, labels) }];
}

function only(column: string, label: string): Option[] {
  const condition = `${quoteName(column)} = ${quoteText(label)}`;
  return label === '' ? [] : [[`Only ${said(label)}`, { kind: 'where', condition }]];
}

/** A total that is not the exact sum of its parts is a second way to the figure, so it is offered alone too. */
function labelled({ name }: Field, labels: string[], evidence: string, isExact: boolean): Finding {
  const named = few(labels.map((label) => label || NO_LABEL));
  const alone = isExact || labels.length > 1 ? [] : only(name, itemAt(labels, 0));
  return {
    cause: causeAbout('total_row.label', named),
    subject: name,
    question: `Are the rows labelled ${named} totals of other rows?`,
    options: [leaveOut(name, labels), AS_ROWS, ...alone],
    evidence,
  };
}

/** The sum, in figures that can be checked against the table. */
function proof({ total, parts, slot, added }: Fit, { slots, within }: Comparison, label: Field): string {
  const { measure, row } = itemAt(slots, slot);
  const place = within.map((field) => `${field.name.trim()} is ${said(field.text(row))}`).join(' and ');
  const names = parts.length > 3 ? `${parts.length} others` : few(parts.map((part) => said(label.text(part.row))));
  const stated = `${said(label.text(total.row))} has ${shown(total.values[slot] ?? 0)} in ${measure.name.trim()}`;
  return `${place && `where ${place}, `}${stated}, and ${names} add up to ${shown(added)}`;
}

function ofTotals({ fits, totals, overlapped }: Totals, comparison: Comparison, label: Field): Finding {
  const found = unique(totals.toSorted((a, b) => a.row - b.row).map(({ row }) => label.text(row)));
  const worded = wordedLabels(label);
  const labels = [...worded, ...found.filter((text) => !worded.some((word) => word.trim() === text))];
  const evidence = proof(itemAt(fits, 0), comparison, label);
  const isExact = fits.every((fit) => fit.isExact);
  if (!overlapped) return labelled(label, labels, evidence, isExact);
  const top = label.text(overlapped.row);
  const [, effect] = leaveOut(label.name, labels);
  return {
    cause: causeAbout('total_row.overlap', said(top)),
    subject: label.name,
    question: 'Some rows are totals of others, and more may be than could be proven. Which rows belong in a sum?',
    options: [...only(label.name, top), [`All but ${few(labels.map(said))}`, effect], AS_ROWS],
    evidence,
  };
}

function ofLevels({ column, finest, top, fit }: Levels, { slots }: Comparison, label: Field): Finding {
  const name = quoteName(column.name);
  const kept = finest === undefined ? `${name} IS NOT NULL` : `${name} = ${quoteText(finest)}`;
  const condition = top ? `${kept} AND (${without(label.name, [label.text(top.row)])})` : kept;
  const each: Option[] =
    finest === undefined ? [] : [['One figure for each level', { kind: 'each', by: [column.name] }]];
  const rows = finest === undefined ? `that have a ${column.name.trim()}` : `of the level ${said(finest)}`;
  const rival = top || finest === undefined ? label : column;
  const stated = `${said(rival.text(fit.total.row))} to ${shown(fit.total.values[fit.slot] ?? 0)}`;
  return {
    cause: 'total_row.levels',
    subject: label.name,
    question: 'The rows are of several levels, which count the same things. Which belong in a sum?',
    options: [['Only the finest level', { kind: 'where', condition }], ...each, AS_ROWS],
    evidence: `in ${itemAt(slots, fit.slot).measure.name.trim()}, ${fit.parts.length} rows ${rows} come to ${shown(fit.added)}, and ${stated}`,
  };
}

function amongLabels(label: Field, { sample, grain }: DataEvidence): Finding[] {
  const comparison = label.column.dates && !label.column.stats.texts ? undefined : compareLabels(label, sample, grain);
  if (!comparison) return [];
  const totals = findTotals(comparison.items, comparison.slots);
  const isSimple = totals?.totals.length === 1 && !totals.overlapped;
  const levels = isSimple ? undefined : findLevels(label, grain.dimensions, comparison);
  if (levels) return [ofLevels(levels, comparison, label)];
  return totals ? [ofTotals(totals, comparison, label)] : [];
}

/** Of a table too long for its sample to hold the parts, the statistics of every row still show a closing total. */
function closingTotal({ items, slots }: Comparison): Totals | undefined {
  const total = items.at(-1);
  const slot = slots.findIndex(({ measure: { column }, unit }, at) => {
    const stated = total?.values[at] ?? 0;
    return Math.abs(stated) > 1000 * unit && Math.abs((column.numbers?.total ?? 0) / stated - 2) < 1e-6;
  });
  if (!total || slot < 0) return undefined;
  const { count = 0, total: all = 0 } = itemAt(slots, slot).measure.column.numbers ?? {};
  const added = all - itemAt(total.values, slot);
  return {
    totals: [total],
    fits: [{ total, parts: new Array(count - 1), isExact: true, slot, added }],
  };
}

/** Rows are named by the first column in which no other row has their text. */
function amongRows({ sample, grain }: DataEvidence): Finding[] {
  const comparison = compareRows(sample, grain);
  const totals =
    (sample.isWhole ? undefined : closingTotal(comparison)) ?? findTotals(comparison.items, comparison.slots);
  if (!totals) return [];
  const rows = new Set(totals.totals.map(({ row }) => row));
  const label = [...grain.dimensions, ...grain.measures].find((field) => {
    const texts = new Set([...rows].map((row) => field.text(row)));
    return sample.rows.every(
      (_, row) => rows.has(row) || !texts.has(field.text(row)) || wordedLabels(field).length > 0,
    );
  });
  return label ? [ofTotals(totals, comparison, label)] : [];
}

function footers({ columns: [first], profile: { footers: texts, rows } }: DataEvidence): Finding[] {
  if (!first || texts.length === 0 || texts.length * 2 >= rows) return [];
  return [
    {
      cause: 'total_row.footer',
      subject: first.name,
      question: 'Are the last rows a footer, rather than data?',
      options: [leaveOut(first.name, texts), AS_ROWS],
      evidence: `"${shorten(texts[0] ?? '')}" stands alone at the end, with no values beside it`,
    },
  ];
}

/** Arithmetic first: among the labels of each column of the key, or else among the rows. Then what labels say. */
export const detectTotalRows: DataDetector = (evidence) => {
  const { grain, sample } = evidence;
  if (grain.measures.length === 0) return footers(evidence);
  const byLabel = grain.key.flatMap((label) => amongLabels(label, evidence));
  const proven = byLabel.length > 0 ? byLabel : amongRows(evidence);
  const worded = sample.fields.flatMap((field) => {
    const isOpen = wordedLabels(field).length > 0 && !proven.some(({ subject }) => subject === field.name);
    const labels = isOpen && trustedLabels(field, evidence).length > 0 ? wordedLabels(field) : [];
    const why = 'the label says so, and a sum over all rows would count them twice';
    return labels.length > 0 ? [{ field, finding: labelled(field, labels, why, false) }] : [];
  });
  // Outside the key, a second such column only names the same rows again.
  const further = worded.filter(({ field }, at) => grain.key.includes(field) || at + proven.length === 0);
  return [...proven, ...further.map(({ finding }) => finding), ...footers(evidence)];
};
