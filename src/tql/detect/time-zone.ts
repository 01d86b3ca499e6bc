import { USER_ZONE } from '../model/effects.ts';
import { words } from '../wording.ts';
import type { DataDetector } from './evidence.ts';

const NAMES_ZONE = /(^| )(utc|gmt|local|[ecmp][sd]t|ces?t|ist|jst|tz|timezone|time zone)( |$)/;

export const detectZonelessTimes: DataDetector = ({ columns }) => {
  if (columns.some(({ name, dataType }) => dataType !== 'datetime' && /^(tz|time ?zone|utc offset)$/.test(words(name))))
    return [];
  return columns
    .filter(
      ({ name, dataType, stats }) => dataType === 'datetime' && stats.dates?.zoneless && !NAMES_ZONE.test(words(name)),
    )
    .map(({ name, stats }) => ({
      cause: 'temporal_perspective.column',
      subject: name,
      question: 'Which time zone are these times in?',
      options: [
        ['UTC', { kind: 'zone', zone: 'UTC' }],
        ['Local time of whoever asks', { kind: 'zone', zone: USER_ZONE }],
      ],
      evidence: `${stats.dates?.zoneless} names no zone, so a row can fall on either side of midnight`,
    }));
};
