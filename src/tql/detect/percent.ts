import { NO_EFFECT } from '../model/effects.ts';
import { PERCENT_FORMAT, PERCENT_SIGN } from '../model/provenance.ts';
import { isMeasure } from '../profile/column.ts';
import type { Finding } from '../questions/raise.ts';
import { quantile } from '../sample/figures.ts';
import { describeRatio, partsOfHundred } from '../sample/relations.ts';
import type { Field } from '../sample/sample.ts';
import { words } from '../wording.ts';
import { namesMoney } from './currency.ts';
import type { DataDetector, DataEvidence } from './evidence.ts';
import { statementsOn } from './statements.ts';

const SAYS_PERCENT =
  /(^| )(pct|perc|percent|per cent|percentage|prozent|pourcentage|porcentaje|percentuale)( |$)|%(?![\da-f]{2}( |$))/;
const MAY_BE_PERCENT =
  /(^| )(rate|share|proportion|margin|discount|growth|yield|turnout|churn|prevalence|coverage|inflation|unemployment)$|(^| )(taux|tasa|taxa|tasso|\w*anteil|\w+quote)( |$)|^(share|rate|proportion) of /;
/** As in a series' code. English has few nouns that end so, and many verbs. */
const GLUED_RATE = /^[A-Z]{2,12}RATE$/;
const OTHER_RATES = /heart|pulse|exchange|fx|hourly|daily|nightly|pay|frame|bit|flow|birth|death| per /;
const HUNDREDTH = { kind: 'times', factor: '0.01' } as const;

export function mayBeShare(name: string): boolean {
  return SAYS_PERCENT.test(words(name)) || MAY_BE_PERCENT.test(words(name));
}

function size({ column: { minValue, maxValue } }: Field): number {
  return Math.max(-Number(minValue), Number(maxValue));
}

function byName(field: Field): string | undefined {
  const { name, minValue, maxValue } = field.column;
  const label = words(name);
  const isRate = (MAY_BE_PERCENT.test(label) || GLUED_RATE.test(name)) && !OTHER_RATES.test(label) && !namesMoney(name);
  // A ratio can be of any size, and one that ends at 100 exactly is a share.
  const isShare = isRate ? size(field) <= 100 : /(^| )ratio$/.test(label) && size(field) === 100;
  const isDoubtful = SAYS_PERCENT.test(label) ? size(field) <= 1 : isShare;
  return isDoubtful ? `the name suggests a share, and the values run from ${minValue} to ${maxValue}` : undefined;
}

/** What the values or the file's own words show to be percentages. Null where arithmetic proves a plain fraction. */
function byEvidence(evidence: DataEvidence): (field: Field) => string | null | undefined {
  const { grain, sample, ratios } = evidence;
  const statements = statementsOn(evidence);
  const parts = partsOfHundred(grain.measures, sample.rows.length);
  return (field) => {
    const { count = 0, total = 0 } = field.column.numbers ?? {};
    const own = ratios.filter(({ result }) => result === field);
    // Of the two columns that could be the percentage, it is the one that stays within 100, or else the smaller.
    const hundredfold = own.find(
      ({ factor, under }) =>
        factor === 100 &&
        (size(under) > 100
          ? size(field) < size(under)
          : quantile(field.sorted, 1) <= 100 && !field.sorted.every(Number.isInteger)),
    );
    if (hundredfold) return describeRatio(hundredfold);
    if (size(field) <= 1 && own.some(({ factor }) => factor === 1)) return null;
    if (size(field) > 100) return undefined;
    if (parts.includes(field)) return `${parts.map(({ name }) => name.trim()).join(' + ')} is 100 in each row`;
    if (count > 4 && field.column.dataType === 'decimal' && Math.abs(total - 100) < 0.25)
      return `the ${count} values of ${field.name.trim()} add up to 100`;
    const isAmount = grain.measures.includes(field);
    return statements(field).find(({ text }) => isAmount && SAYS_PERCENT.test(words(text)))?.cited;
  };
}

export const detectPercentages: DataDetector = (evidence) => {
  const shown = byEvidence(evidence);
  return evidence.sample.fields.flatMap((field): Finding[] => {
    const { name, format, maxValue } = field.column;
    const shownAs = evidence.provenance.columns.get(name)?.format;
    if (!isMeasure(field.column)) return [];
    if (format.includes('percent') || shownAs === PERCENT_SIGN) {
      return [
        {
          cause: 'percent_or_fraction.sign',
          subject: name,
          question: 'Should a value with a percent sign count as percentage points, or as a fraction?',
          options: [
            ['Percentage points, as written', NO_EFFECT],
            ['A fraction of one: divide by a hundred', HUNDREDTH],
          ],
          evidence: `values such as ${maxValue}% carry a percent sign`,
        },
      ];
    }
    const isStated = shownAs === PERCENT_FORMAT || (SAYS_PERCENT.test(words(name)) && size(field) > 1);
    const found = isStated || size(field) === 0 ? null : shown(field);
    const reason = found === undefined ? byName(field) : found;
    if (!reason) return [];
    return [
      {
        cause: 'percent_or_fraction.share',
        subject: name,
        question: 'Are these percentages, or fractions of one?',
        options: [
          ['Percentages, out of a hundred', HUNDREDTH],
          ['Fractions, out of one', NO_EFFECT],
        ],
        evidence: reason,
      },
    ];
  });
};
