import { NO_EFFECT } from '../model/effects.ts';
import type { InferredColumn } from '../profile/column.ts';
import type { Finding } from '../questions/raise.ts';
import { words } from '../wording.ts';
import { type DataDetector, isMeasure } from './evidence.ts';

const SAYS_RUNNING = /(^| )(cum|cumul|cumulative|running|ytd|to date)( |$)/;
const SNAPSHOT_TIME = /as of|last update/;
const FEWEST_ROWS = 8;

function reason(column: InferredColumn, times: InferredColumn[]): string | undefined {
  const { numbers } = column.stats;
  const least = Number(column.minValue);
  const greatest = Number(column.maxValue);
  if (!numbers || least < 0) return undefined;
  if (SAYS_RUNNING.test(words(column.name))) return `the name ${column.name} suggests a total to date`;
  const countsRows = greatest - least + 1 === numbers.count;
  // A level, such as a population, also only rises; a running total grows to a multiple of where it began.
  if (
    times.length > 0 &&
    numbers.falls === 0 &&
    numbers.rises >= FEWEST_ROWS - 1 &&
    !countsRows &&
    greatest > 3 * least
  ) {
    return `${column.name} never falls, from ${column.minValue} to ${column.maxValue}`;
  }
  const [only, other] = times;
  const isSnapshot = only && !other && SNAPSHOT_TIME.test(words(only.name)) && numbers.count >= FEWEST_ROWS;
  return isSnapshot && column.dataType === 'integer'
    ? `the only time is ${only.name}, so each count may be to date`
    : undefined;
}

export const detectRunningTotals: DataDetector = ({ columns }) => {
  const times = columns.filter(
    ({ name, dataType }) => dataType.startsWith('date') || /^(year|month|week|day)$/.test(words(name)),
  );
  return columns.filter(isMeasure).flatMap((column): Finding[] => {
    const evidence = reason(column, times);
    if (!evidence) return [];
    return [
      {
        cause: 'cumulative.running',
        subject: column.name,
        question: 'Is each value a running total, or an amount of its own?',
        options: [
          ['A running total, not to be added up', undefined],
          ['An amount of its own', NO_EFFECT],
        ],
        evidence,
      },
    ];
  });
};
