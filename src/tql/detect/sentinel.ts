import { causeAbout } from '../model/cause.ts';
import { NO_EFFECT } from '../model/effects.ts';
import type { InferredColumn } from '../profile/column.ts';
import type { Tally } from '../profile/extremes.ts';
import type { Finding } from '../questions/raise.ts';
import { count } from '../wording.ts';
import { type DataDetector, isMeasure } from './evidence.ts';

const NINES = /^(9{2,}(\.9+)?|9\.9{2,}|0\.99+|9{3,}[78]|8{4,}|7{4,})$/;
const FAILED = /^#[A-Z/0]+[!?]$/;

/** A conventional marker at one end of the range that stands clear of the real values. */
function standsApart(end: Tally[], farEnd: Tally[]): Tally | undefined {
  const [edge, next] = end;
  const [far] = farEnd;
  if (!edge || !next || !far) return undefined;
  const [value, , seen] = edge;
  const gap = Math.abs(value - next[0]);
  const spread = Math.abs(far[0] - next[0]);
  const isOnlyNegative = value < 0 && next[0] >= 0;
  if (value === -1 || value === -9)
    return isOnlyNegative && seen > next[2] && seen > 1 && spread > 2 ? edge : undefined;
  if (!NINES.test(String(Math.abs(value)))) return undefined;
  if (value < 0) return isOnlyNegative || gap > spread ? edge : undefined;
  // 99.99 and 999 are also prices, so a high marker must be far off.
  return value >= 999 && gap > 5 * spread && gap > value / 2 ? edge : undefined;
}

function numericMarkers(column: InferredColumn): Finding[] {
  if (!column.extremes || !isMeasure(column)) return [];
  const { low, high } = column.extremes;
  const markers = [standsApart(low, high), standsApart(high, low)].flatMap((tally) => (tally ? [tally] : []));
  if (markers.length === 0) return [];
  const values = markers.map(([, written]) => written);
  return [
    {
      cause: causeAbout('sentinel.outlier', values.join(' or ')),
      subject: column.name,
      question: `Does ${values.join(' or ')} mean that a value is missing?`,
      options: [
        ['Missing', { kind: 'missing', values }],
        ['A real value', NO_EFFECT],
      ],
      evidence: markers
        .map(([, written, seen]) => `${written} stands apart from the other values, in ${count(seen, 'row')}`)
        .join('; '),
    },
  ];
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

export const detectSentinels: DataDetector = ({ columns }) =>
  columns.flatMap((column) => [...numericMarkers(column), ...textMarkers(column)]);
