import { cell, type Notes, type Row } from './facets.ts';
import { isProvenance } from './provenance.ts';

/** Holds the zone that `ask` last wrote into `user_timezone`, which tells that row from one that a person set. */
const ASKED_ZONE = 'asked_timezone';
export const ASKED_FORMULA = 'asked_formula';
/** The start of a `@context` key that records that a column is not the same thing as its namesakes elsewhere. */
export const DISTINCT_PREFIX = 'distinct:';
/** The start of a key that records which other definitions of a column were passed over for this trace's. */
export const REPLACES_PREFIX = 'replaces:';
const RECORDED_KEYS = ['current_time_utc', 'current_time_local', 'system_timezone', ASKED_ZONE, ASKED_FORMULA];
/** The keys that mean something to tqlstore. All others are the user's own. */
export function contextKeys(columns: readonly string[]): string[] {
  return [
    'user_timezone',
    'timezone',
    ...RECORDED_KEYS,
    ...columns.flatMap((column) => [DISTINCT_PREFIX + column, REPLACES_PREFIX + column]),
  ];
}

type ZoneSource = 'option' | 'context' | 'system';

/** Whether the program wrote a row of `@context`. Two teams that each ask a question, or read a source, do not disagree. */
export function isRecordedContext(row: Row, notes: Notes): boolean {
  const key = cell(row, 'key');
  return (
    RECORDED_KEYS.includes(key) ||
    isProvenance(row) ||
    (key === 'user_timezone' && cell(row, 'value') === contextValue(notes, ASKED_ZONE))
  );
}

/** The zone of whoever asks, and what gave it. */
export type UserZone = [zone: string, source: ZoneSource];

export function userZone(notes: Notes, given: string | undefined, systemZone: string): UserZone {
  const noted = contextValue(notes, 'user_timezone') || contextValue(notes, 'timezone');
  if (given !== undefined) return [given, 'option'];
  return noted ? [noted, 'context'] : [systemZone, 'system'];
}

/** The rows that record a zone. The machine's own zone is kept apart, so that teammates do not inherit it. */
export function zoneContext(notes: Notes, zone: string, source: ZoneSource): Row[] {
  if (source === 'context') return [];
  if (source === 'system') return [{ key: 'system_timezone', value: zone }];
  const standing = contextValue(notes, 'user_timezone');
  if (standing !== '' && standing !== contextValue(notes, ASKED_ZONE))
    return standing === zone ? [] : [{ key: ASKED_ZONE, value: zone }];
  return ['user_timezone', ASKED_ZONE].map((key) => ({ key, value: zone }));
}

export function contextValue(notes: Notes, key: string): string {
  const row = notes.context.rows.find((entry) => cell(entry, 'key').replaceAll('-', '_') === key);
  return cell(row, 'value');
}
