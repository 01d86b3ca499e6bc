import { uniqueBy } from '../collections.ts';
import { NO_EFFECT } from '../model/effects.ts';
import { readingOf } from '../model/structure.ts';
import { saysLongAgo } from '../profile/names.ts';
import type { Finding } from '../questions/raise.ts';
import { isCenturyDisputed, SPREADSHEET_FIRST_YEAR, USUAL_FIRST_YEAR, yearFrom } from '../values/calendar.ts';
import type { DataDetector } from './evidence.ts';

const FIRST_YEARS = [SPREADSHEET_FIRST_YEAR, USUAL_FIRST_YEAR, 1900, 2000];

/** A year is asked about where the conventions disagree on it, or would put a birth in this century. */
export const detectShortYears: DataDetector = ({ columns, declared }) =>
  columns.flatMap(({ name, dates }): Finding[] => {
    const years = dates?.shortYears ?? [];
    const isDisputed = (year: number): boolean =>
      isCenturyDisputed(year) || (saysLongAgo(name) && yearFrom(USUAL_FIRST_YEAR, year) >= 2000);
    const disputed = years.find(isDisputed);
    if (disputed === undefined || readingOf(declared.get(name)).firstYear) return [];
    const distinct = uniqueBy(FIRST_YEARS, (first) => years.map((year) => yearFrom(first, year)).join());
    return [
      {
        cause: 'century.short_year',
        subject: name,
        question: 'The years have two digits. Which hundred years do they lie in?',
        options: distinct.map((first) => [`${first} to ${first + 99}`, { kind: 'years', first }]),
        evidence: `the year ${String(disputed).padStart(2, '0')} of ${name} could be ${1900 + disputed} or ${2000 + disputed}`,
      },
    ];
  });

/** `Jan-15` is a month or a day. A run of months has no more years than months, and a run of days has more days. */
export const detectDaysForYears: DataDetector = ({ columns }) =>
  columns.flatMap(({ name, dates }): Finding[] => {
    const { monthsBeforeNumber = 0, shortYears = [], examples = [] } = dates ?? {};
    const months = monthsBeforeNumber.toString(2).replaceAll('0', '').length;
    if (months === 0 || shortYears.length <= months || shortYears.some((year) => year < 1 || year > 31)) return [];
    return [
      {
        cause: 'date_order.day_or_year',
        subject: name,
        question: 'Is the number after the month a year?',
        options: [
          ['Yes', NO_EFFECT],
          ['No: it is a day, and the table gives no year', { kind: 'text' }],
        ],
        evidence: `${examples[0]} reads either way, and no number is past 31`,
      },
    ];
  });
