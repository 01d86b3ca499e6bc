import { quoteName } from '../formula/tokens.ts';
import { causeAbout } from '../model/cause.ts';
import { NO_EFFECT } from '../model/effects.ts';
import type { InferredColumn } from '../profile/column.ts';
import type { Finding } from '../questions/raise.ts';
import { few, quoteText, shorten } from '../wording.ts';
import { type DataDetector, isMeasure } from './evidence.ts';

function finding(cause: string, subject: string, labels: string[], question: string, evidence: string): Finding {
  const name = quoteName(subject);
  const condition = `${name} IS NULL OR ${name} NOT IN (${labels.map(quoteText).join(', ')})`;
  return {
    cause,
    subject,
    question,
    options: [
      ['Leave them out', { kind: 'where', condition }],
      ['Count them as rows', NO_EFFECT],
    ],
    evidence,
  };
}

function endsInItsSum({ stats: { numbers } }: InferredColumn): boolean {
  return (
    numbers !== undefined && numbers.count > 3 && numbers.last > 0 && Math.abs(numbers.total / numbers.last - 2) < 1e-9
  );
}

export const detectTotalRows: DataDetector = ({ columns, profile }) => {
  const measures = columns.filter(isMeasure);
  const summed = measures.find(endsInItsSum);
  // "Total" as the name of a measure, on most rows, is a label like any other.
  const labelled = columns.find(({ stats: { texts, numbers, dates } }) => {
    const others = (texts?.values?.size ?? Number.POSITIVE_INFINITY) + (numbers?.count ?? 0) + (dates?.count ?? 0);
    return texts && texts.aggregates.length > 0 && others > 2 * texts.aggregates.length;
  });
  const findings: Finding[] = [];
  if (labelled && measures.length > 0) {
    const labels = labelled.stats.texts?.aggregates ?? [];
    const proof = summed ? `; the last value of ${summed.name} is the sum of the others` : '';
    const question = `Are the rows labelled ${few(labels)} totals of other rows?`;
    const cause = causeAbout('total_row.label', few(labels));
    findings.push(
      finding(cause, labelled.name, labels, question, `a sum over all rows would count them twice${proof}`),
    );
  }
  const [first] = columns;
  if (first && profile.footers.length > 0 && profile.footers.length * 2 < profile.rows) {
    const evidence = `"${shorten(profile.footers[0] ?? '')}" stands alone at the end, with no values beside it`;
    const question = 'Are the last rows a footer, rather than data?';
    findings.push(finding('total_row.footer', first.name, profile.footers, question, evidence));
  }
  return findings;
};
