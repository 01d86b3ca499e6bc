import { unique } from '../../collections.ts';
import { totalsStated } from '../../model/provenance.ts';
import { saysTotal } from '../../profile/total-words.ts';
import type { Field } from '../../sample/sample.ts';
import { words } from '../../wording.ts';
import { type DataEvidence, textValues } from '../evidence.ts';

/** "Total" as the name of a measure, on most rows, is a label like any other. */
function wordedLabels({ column: { stats } }: Field): string[] {
  const { texts, numbers, dates } = stats;
  const others = (texts?.values?.size ?? Number.POSITIVE_INFINITY) + (numbers?.count ?? 0) + (dates?.count ?? 0);
  return texts && others > 2 * texts.aggregates.length ? texts.aggregates : [];
}

/**
 * Labels that are taken at their word, since rates and averages have totals that no sum shows:
 *
 * 1. The bare word, unless it stands once, amid the rows, with values that are not the greatest.
 * 2. Any such label among numbers or dates.
 * 3. `North total`, where `North` is a label too.
 * 4. `All ages`, in a column of the key that has it in group after group.
 */
function trustedLabels(field: Field, { sample, grain, columns }: DataEvidence): string[] {
  const { texts, counts, codes } = field.labels;
  const isTrusted = (label: string): boolean => {
    const code = texts.indexOf(label.trim());
    const seen = counts[code] ?? 0;
    if (field.column.numbers || field.column.dates) return true;
    if (saysTotal(label)) {
      const row = codes.indexOf(code);
      const isAmid = seen === 1 && row > 0 && row < sample.rows.length - 1 && !/sub|grand/i.test(label);
      return !isAmid || grain.measures.some((measure) => measure.value(row) === measure.sorted.at(-1));
    }
    if (/^all /i.test(label)) return seen > 1 && grain.key.length > 1 && grain.key.includes(field);
    const rest = words(label).replace(/(^| )(grand |sub ?)?totals?( for| of)?( |$)/, '');
    return columns.some((column) => textValues(column).some((text) => words(text) === rest));
  };
  return wordedLabels(field).filter(isTrusted);
}

/** Those that sums or a sheet's formulas show, and those that are trusted. Once a `North total` is among them, so is every label like it. */
export function labelsOfTotals(field: Field, summed: readonly string[], evidence: DataEvidence): string[] {
  const found = unique([...summed, ...totalsStated(evidence.provenance.columns.get(field.name))]);
  const worded = wordedLabels(field);
  const trusted = worded.length > 0 ? trustedLabels(field, evidence) : [];
  const sure = worded.filter((label) => trusted.includes(label) || found.includes(label.trim()));
  const taken = sure.some((label) => !saysTotal(label)) ? worded : sure;
  return [...taken, ...found.filter((text) => !taken.some((label) => label.trim() === text))];
}
