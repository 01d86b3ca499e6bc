import { causeAbout } from '../model/cause.ts';
import { NO_EFFECT } from '../model/effects.ts';
import { readingOf } from '../model/structure.ts';
import { isMeasure } from '../profile/column.ts';
import type { Finding } from '../questions/raise.ts';
import { isMissing } from '../values/cell.ts';
import { count, few } from '../wording.ts';
import type { DataDetector } from './evidence.ts';
import { outlyingMarkers } from './sentinel.ts';

const FEWEST_AT_A_CEILING = 8;
const FEWEST_DISTINCT = 20;
/** Shares end at these of their own accord. */
const NATURAL_CEILINGS = [0, 1, 100];

export const detectCensoredCells: DataDetector = ({ columns, declared }) =>
  columns.flatMap(({ name, censored }): Finding[] => {
    const reading = readingOf(declared.get(name));
    const texts = censored.filter((text) => !isMissing(text, reading));
    if (texts.length === 0 || (declared.has(name) && reading.kind === 'text')) return [];
    return [
      {
        cause: 'censored_value.bounds',
        subject: name,
        question: 'Some cells give only bounds for their value. What do they count as?',
        options: [
          ['Their lower bound', { kind: 'bound', bound: 'lower' }],
          ['Their upper bound', { kind: 'bound', bound: 'upper' }],
          ['Halfway between', { kind: 'bound', bound: 'halfway' }],
          ['No value: leave them out', { kind: 'bound', bound: 'neither' }],
        ],
        evidence: `${name.trim()} holds ${few(texts.map((text) => `"${text}"`))} among its numbers`,
      },
    ];
  });

/** Many rows at the greatest value, and few just below it. A series that has stopped rising ends in such a run too. */
export const detectCeilings: DataDetector = ({ sample: { fields } }) => {
  const markers = outlyingMarkers(fields);
  return fields.flatMap((field): Finding[] => {
    const { name, extremes, numbers } = field.column;
    const [top, ...below] = extremes?.high ?? [];
    if (!top || !numbers || NATURAL_CEILINGS.includes(top[0])) return [];
    const [value, written, seen] = top;
    const usual = Math.max(...below.map(([, , times]) => times));
    if (seen < Math.max(FEWEST_AT_A_CEILING, 4 * usual, numbers.count / 200)) return [];
    const isMarker = markers.get(field)?.some(({ codes }) => codes.includes(top));
    const runs = field.values.filter((each, row) => each === value && field.value(row - 1) !== value).length;
    const isAmount = isMeasure(field.column) || /(^|[ _])age$/i.test(name);
    if (isMarker || !isAmount || field.distinct < FEWEST_DISTINCT || runs < 4) return [];
    return [
      {
        cause: causeAbout('censored_value.ceiling', written),
        subject: name,
        question: `Is ${written} a ceiling, which stands for that much or more?`,
        options: [
          ['A ceiling: count such values at it', NO_EFFECT],
          ['A ceiling: leave such values out', { kind: 'missing', values: [written] }],
          ['A real value', NO_EFFECT],
        ],
        evidence: `${name.trim()} is ${written} in ${count(seen, 'row')}, and each of the next values in ${usual} or fewer`,
      },
    ];
  });
};
