import { inZone } from '../ask/period.ts';
import { TqlError } from '../errors.ts';
import { type UserZone, userZone } from '../model/context.ts';
import { quoteText } from '../wording.ts';
import type { QueryTable } from './table.ts';

/** The zone that was given, or else the first that a table's notes name, or else the machine's. */
export function zoneOf(tables: readonly QueryTable[], given: string | undefined, systemZone: string): UserZone {
  if (given !== undefined) return [given, 'option'];
  const noted = tables.map(({ notes }) => userZone(notes, undefined, systemZone));
  return noted.find(([, origin]) => origin === 'context') ?? [systemZone, 'system'];
}

/** DuckDB would drop the minutes of a fixed offset without a word. */
export function checkZone(zone: string, now: Date): void {
  if (inZone(now, zone).zone.isUniversal && zone.includes(':') && !zone.endsWith(':00'))
    throw new TqlError('usage', `a query cannot count days in ${zone}`, 'name the zone, as in Asia/Kolkata');
}

/** The present stands still, and is the workspace's. */
export function clockSql(now: Date): string {
  const instant = `TIMESTAMPTZ ${quoteText(now.toISOString())}`;
  const macros = {
    [instant]: ['now', 'get_current_timestamp', 'transaction_timestamp'],
    [`(${instant})::DATE`]: ['today', 'current_date'],
    [`(${instant})::TIMESTAMP`]: ['current_localtimestamp'],
  };
  return Object.entries(macros)
    .flatMap(([value, names]) => names.map((name) => `CREATE MACRO "${name}"() AS ${value};`))
    .join(' ');
}

/** A fixed zone that is at least as far from UTC as an offset in minutes. These names have the opposite sign. */
export function zoneBeyond(offset: number): string {
  return `Etc/GMT${offset > 0 ? '-' : '+'}${Math.min(12, Math.ceil(Math.abs(offset) / 60))}`;
}
