import { USER_ZONE } from '../model/effects.ts';
import { saysDuration } from '../profile/names.ts';
import type { Finding } from '../questions/raise.ts';
import type { Field } from '../sample/sample.ts';
import { words } from '../wording.ts';
import type { DataDetector, DataEvidence } from './evidence.ts';

const NAMES_ZONE = /(^| )(utc|gmt|local|[ecmp][sd]t|ces?t|ist|jst|tz|timezone|time zone)( |$)/;

/** `517` and `2359`, in a column that is called a time. */
function holdsClockDigits(field: Field): boolean {
  const { column, name } = field;
  if (column.dataType !== 'integer' || !/(^| )(time|hhmm)$/.test(words(name)) || saysDuration(name)) return false;
  const { sorted } = field;
  const areClocks = sorted.every((value) => value >= 0 && value <= 2400 && value % 100 < 60);
  return areClocks && new Set(sorted).size >= 10 && Number(column.maxValue) >= 1000;
}

/** A time of day that is joined to no column of days, in a table that says which day it is. Other times may be durations. */
function loneClocks({
  columns,
  sample,
}: DataEvidence): { name: string; clock: undefined; example: string | undefined }[] {
  const hasDays = columns.some(({ name, dates }) => dates || /^(day|date)$/.test(words(name)));
  return sample.fields
    .filter(({ column }) => hasDays && !columns.some(({ clock }) => clock === column))
    .filter((field) => field.column.isClock || holdsClockDigits(field))
    .map(({ name, column }) => ({
      name,
      clock: undefined,
      example: column.isClock ? column.stats.texts?.zoneless : column.maxValue,
    }));
}

export const detectZonelessTimes: DataDetector = (evidence) => {
  const { columns } = evidence;
  if (columns.some(({ name, dataType }) => dataType !== 'datetime' && /^(tz|time ?zone|utc offset)$/.test(words(name))))
    return [];
  const dated = columns.map(({ name, dates, clock }) => ({
    name,
    clock,
    example: dates?.zoneless || clock?.stats.texts?.zoneless,
  }));
  return [...dated, ...loneClocks(evidence)]
    .filter(({ name, clock, example }) => example && !NAMES_ZONE.test(words(`${name} ${clock?.name ?? ''}`)))
    .flatMap(({ name, clock, example }) =>
      [name, ...(clock ? [clock.name] : [])].map(
        (subject): Finding => ({
          cause: 'temporal_perspective.column',
          subject,
          question: 'Which time zone are these times in?',
          options: [
            ['UTC', { kind: 'zone', zone: 'UTC' }],
            ['Local time of whoever asks', { kind: 'zone', zone: USER_ZONE }],
          ],
          evidence: `${example}${clock ? ` in ${clock.name}` : ''} names no zone, so a row can fall on either side of midnight`,
        }),
      ),
    );
};
