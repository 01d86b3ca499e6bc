import { USER_ZONE } from '../model/effects.ts';
import { words } from '../wording.ts';
import type { DataDetector } from './evidence.ts';

const NAMES_ZONE = /(^| )(utc|gmt|local|[ecmp][sd]t|ces?t|ist|jst|tz|timezone|time zone)( |$)/;

export const detectZonelessTimes: DataDetector = ({ columns }) => {
  if (columns.some(({ name, dataType }) => dataType !== 'datetime' && /^(tz|time ?zone|utc offset)$/.test(words(name))))
    return [];
  return columns
    .map(({ name, dates, clock }) => ({ name, clock, example: dates?.zoneless || clock?.stats.texts?.zoneless }))
    .filter(({ name, clock, example }) => example && !NAMES_ZONE.test(words(`${name} ${clock?.name ?? ''}`)))
    .map(({ name, clock, example }) => ({
      cause: 'temporal_perspective.column',
      subject: name,
      question: 'Which time zone are these times in?',
      options: [
        ['UTC', { kind: 'zone', zone: 'UTC' }],
        ['Local time of whoever asks', { kind: 'zone', zone: USER_ZONE }],
      ],
      evidence: `${example}${clock ? ` in ${clock.name}` : ''} names no zone, so a row can fall on either side of midnight`,
    }));
};
