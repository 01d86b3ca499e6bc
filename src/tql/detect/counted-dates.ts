import { NO_EFFECT } from '../model/effects.ts';
import { readingOf } from '../model/structure.ts';
import type { InferredColumn } from '../profile/column.ts';
import { hintsAtDate, saysDate, saysMonth } from '../profile/names.ts';
import type { Finding } from '../questions/raise.ts';
import { isoDay } from '../values/calendar.ts';
import { countedDate, type DateCount } from '../values/numeric-dates.ts';
import type { DataDetector } from './evidence.ts';

interface Count {
  count: DateCount;
  option: string;
  /** Where the latest value lies, and the least that any may be. */
  latest: [least: number, greatest: number];
  earliest: number;
  fitsName(name: string): boolean;
}

/** Serials of 1954 to 2099 look like everyday amounts, and so need a clearer name than times of 1990 to 2100 do. */
const COUNTS: Count[] = [
  {
    count: 'spreadsheet serial',
    option: 'Dates, as a spreadsheet counts days',
    latest: [20_000, 73_050],
    earliest: 3000,
    fitsName: (name) => saysDate(name) || (saysMonth(name) && !/[ _]/.test(name.trim())),
  },
  {
    count: 'epoch seconds',
    option: 'Times, in seconds since 1970',
    latest: [6.3e8, 4.1e9],
    earliest: 1e8,
    fitsName: hintsAtDate,
  },
  {
    count: 'epoch milliseconds',
    option: 'Times, in milliseconds since 1970',
    latest: [6.3e11, 4.1e12],
    earliest: 1e11,
    fitsName: hintsAtDate,
  },
];

/** The range of a column, without the 0 or -1 that stands for "never". */
function span({ extremes, numbers }: InferredColumn): [number, number] | undefined {
  const least = extremes?.low.find(([value]) => value > 0);
  const [greatest] = extremes?.high ?? [];
  return least && greatest && numbers?.units.length === 0 ? [least[0], greatest[0]] : undefined;
}

export const detectCountedDates: DataDetector = ({ columns, declared }) =>
  columns.flatMap((column): Finding[] => {
    const { name } = column;
    const [least = 0, greatest = 0] = span(column) ?? [];
    const found = COUNTS.find(
      ({ earliest, latest, fitsName }) =>
        least >= earliest && greatest >= latest[0] && greatest <= latest[1] && fitsName(name),
    );
    if (!found || readingOf(declared.get(name)).count) return [];
    const { count, option } = found;
    return [
      {
        cause: `date_as_number.${count.replace(' ', '_')}`,
        subject: name,
        question: 'Do these numbers stand for dates?',
        options: [
          [option, { kind: 'dates', count }],
          ['Plain numbers', NO_EFFECT],
        ],
        evidence: `the name ${name} suggests a date, and ${greatest} would be ${isoDay(countedDate(greatest, count)?.ymd ?? 0)}`,
      },
    ];
  });
