import { itemAt } from '../../collections.ts';
import { quoteName } from '../../formula/tokens.ts';
import { causeAbout } from '../../model/cause.ts';
import { NO_EFFECT } from '../../model/effects.ts';
import { OVERLAPPING_TOTALS } from '../../model/question.ts';
import type { Finding, Option } from '../../questions/raise.ts';
import { shown } from '../../sample/figures.ts';
import type { Field } from '../../sample/sample.ts';
import { few, quoteText, shorten } from '../../wording.ts';
import { noneOf } from '../row-selection.ts';
import type { Fit } from './fit.ts';
import type { Comparison } from './items.ts';
import type { Levels } from './levels.ts';

// The questions about totals, and their evidence.

const AS_ROWS: Option = ['Count them as rows', NO_EFFECT];
const NO_LABEL = '(blank)';
const MOST_PARTS_NAMED = 6;

function said(label: string): string {
  return shorten(label.trim(), 40) || NO_LABEL;
}

function leaveOut(column: string, labels: readonly string[], text = 'Leave them out'): Option {
  return [text, { kind: 'where', condition: noneOf(column, labels) }];
}

function only(column: string, label: string): Option[] {
  const condition = `${quoteName(column)} = ${quoteText(label)}`;
  return label === '' ? [] : [[`Only ${said(label)}`, { kind: 'where', condition }]];
}

function placeOf({ slot }: Fit, { slots, within }: Comparison): string {
  const { row } = itemAt(slots, slot);
  const place = within.map((field) => `${field.name.trim()} is ${said(field.text(row))}`).join(' and ');
  return place && `where ${place}, `;
}

/** The sum, in figures that can be checked against the table. With no parts, they are all the other rows. */
export function proof(fit: Fit, comparison: Comparison, label: Field): string {
  const { total, parts, slot, added } = fit;
  const { measure } = itemAt(comparison.slots, slot);
  const names = parts.toSorted((a, b) => a.row - b.row).map(({ row }) => label.text(row));
  const isAll = parts.length === 0 || (parts.length > 3 && parts.length === comparison.items.length - 1);
  const listed = names.includes('') ? `${parts.length} others` : few(names.map(said), MOST_PARTS_NAMED);
  const stated = `${said(label.text(total.row))} has ${shown(total.values[slot] ?? 0)} in ${measure.name.trim()}`;
  return `${placeOf(fit, comparison)}${stated}, and ${isAll ? 'all the others' : listed} add up to ${shown(added)}`;
}

/** A total that is not the exact sum of its parts is a second way to the figure, so it is offered alone too. */
export function labelledTotals({ name }: Field, labels: string[], evidence: string, isExact: boolean): Finding {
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

export function overlappingTotals({ name }: Field, labels: string[], top: string, evidence: string): Finding {
  return {
    cause: causeAbout(OVERLAPPING_TOTALS, said(top)),
    subject: name,
    question: 'Some rows are totals of others, and more may be than could be proven. Which rows belong in a sum?',
    options: [...only(name, top), leaveOut(name, labels, `All but ${few(labels.map(said))}`), AS_ROWS],
    evidence,
  };
}

export function totalsInLevels({ column, finest, top, fit }: Levels, comparison: Comparison, label: Field): Finding {
  const name = quoteName(column.name);
  const kept = finest === undefined ? `${name} IS NOT NULL` : `${name} = ${quoteText(finest)}`;
  const condition = top ? `${kept} AND (${noneOf(label.name, [label.text(top.row)])})` : kept;
  const each: Option[] =
    finest === undefined ? [] : [['One figure for each level', { kind: 'each', by: [column.name] }]];
  const rows = `the ${fit.parts.length} rows whose ${column.name.trim()} is ${finest === undefined ? 'filled' : said(finest)}`;
  const rival = comparison.items.includes(fit.total)
    ? said(label.text(fit.total.row))
    : `those where it is ${said(column.text(fit.total.row))}`;
  const { measure } = itemAt(comparison.slots, fit.slot);
  const sums = `${shown(fit.added)} in ${measure.name.trim()}, and ${rival} to ${shown(fit.total.values[fit.slot] ?? 0)}`;
  return {
    cause: 'total_row.levels',
    subject: label.name,
    question: 'The rows are of several levels, which count the same things. Which belong in a sum?',
    options: [['Only the finest level', { kind: 'where', condition }], ...each, AS_ROWS],
    evidence: `${placeOf(fit, comparison)}${rows} come to ${sums}`,
  };
}

export function footerRows(column: string, texts: readonly string[]): Finding {
  return {
    cause: 'total_row.footer',
    subject: column,
    question: 'Are the last rows a footer, rather than data?',
    options: [leaveOut(column, texts), AS_ROWS],
    evidence: `"${shorten(texts[0] ?? '')}" stands alone at the end, with no values beside it`,
  };
}
