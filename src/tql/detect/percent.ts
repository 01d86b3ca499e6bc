import { NO_EFFECT } from '../model/effects.ts';
import type { Finding, Option } from '../questions/raise.ts';
import { words } from '../wording.ts';
import { namesMoney } from './currency.ts';
import { type DataDetector, isMeasure } from './evidence.ts';

const SAYS_PERCENT = /(^| )(pct|perc|percent|percentage)( |$)|%/;
const MAY_BE_PERCENT = /(^| )(rate|share|proportion|margin|discount|growth|yield|turnout|churn)$/;
const OTHER_RATES = /heart|pulse|exchange|fx|hourly|daily|nightly|pay|frame|bit|flow|birth|death| per /;

export const detectPercentages: DataDetector = ({ columns }) =>
  columns.filter(isMeasure).flatMap(({ name, format, minValue, maxValue }): Finding[] => {
    const finding = (cause: string, question: string, evidence: string, ...options: Option[]): Finding[] => [
      { cause, subject: name, question, options, evidence },
    ];
    const hundredth = { kind: 'times', factor: '0.01' } as const;
    if (format.includes('percent')) {
      return finding(
        'percent_or_fraction.sign',
        'Should a value with a percent sign count as percentage points, or as a fraction?',
        `values such as ${maxValue}% carry a percent sign`,
        ['Percentage points, as written', NO_EFFECT],
        ['A fraction of one: divide by a hundred', hundredth],
      );
    }
    const label = words(name);
    const size = Math.max(-Number(minValue), Number(maxValue));
    const isDoubtful = SAYS_PERCENT.test(label)
      ? size <= 1
      : MAY_BE_PERCENT.test(label) && !OTHER_RATES.test(label) && !namesMoney(name) && size <= 100;
    if (!isDoubtful || size === 0) return [];
    return finding(
      'percent_or_fraction.share',
      'Are these percentages, or fractions of one?',
      `the name suggests a share, and the values run from ${minValue} to ${maxValue}`,
      ['Percentages, out of a hundred', hundredth],
      ['Fractions, out of one', NO_EFFECT],
    );
  });
