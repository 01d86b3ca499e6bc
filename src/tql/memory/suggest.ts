import { groupBy } from '../collections.ts';
import { MEMORY_PREFIX } from '../model/authorship.ts';
import { DAY } from '../values/calendar.ts';
import { count, normalise } from '../wording.ts';
import type { Knowledge, MemoryEntry } from './entry.ts';
import { areDistinct, columnsOf, compatible, likeness } from './likeness.ts';
import { isGeneric } from './names.ts';
import type { MemoryHit } from './search.ts';

/** A definition that another trace offers for a column. `trace` is where it comes from. */
export interface Suggestion extends MemoryHit {
  /** From 0 to 1. */
  score: number;
  reasons: string[];
}

/** Definitions for a table's columns, by column and best first. Those equal to a confirmed one are left out. */
export function suggestDefinitions(own: Knowledge, entries: readonly MemoryEntry[], now: Date): Suggestion[] {
  const others = entries.map((entry) => ({ entry, alike: likeness(own, entry) }));
  return [...columnsOf(own)].reverse().flatMap(([key, column]) => {
    const offers = others.flatMap(({ entry, alike }) => {
      const known = columnsOf(entry).get(key);
      // A recalled row only repeats its origin, and must not count as a second opinion.
      if (!known?.definition || known.author?.startsWith(MEMORY_PREFIX) || areDistinct(own, entry, key)) return [];
      return compatible(column, known) && (alike > 0.5 || !isGeneric(key))
        ? { entry, alike, known, text: normalise(known.definition) }
        : [];
    });
    const groups = [...groupBy(offers, ({ text }) => text).values()].filter(
      ([{ text }]) => !column.confirmed || text !== normalise(column.definition ?? ''),
    );
    const suggestions = groups.flatMap((group) => {
      const ranked = group.map(({ entry, alike, known }): Suggestion => {
        const days = Math.max(0, Math.floor((now.getTime() - Date.parse(entry.time)) / DAY)) || 0;
        const score =
          0.5 * alike +
          0.25 * Number(known.confirmed) +
          (0.15 * group.length) / offers.length +
          0.1 * 0.5 ** (days / 365);
        const reasons = [
          alike > 0.5 ? `same dataset: ${Math.round(alike * 100)}% of columns match` : 'same name in another dataset',
          known.confirmed ? `confirmed by ${known.author}` : 'not confirmed',
          `${group.length} of ${count(offers.length, 'source')} ${group.length === 1 ? 'says' : 'say'} so`,
          days === 0 ? 'updated today' : `updated ${count(days, 'day')} ago`,
        ];
        const { definition = '', author = '', confirmed = false } = known;
        return {
          column: column.name,
          definition,
          trace: entry.trace,
          author,
          origin: entry.origin,
          confirmed,
          score: Number(score.toFixed(3)),
          reasons,
        };
      });
      return ranked.sort((a, b) => b.score - a.score).slice(0, 1);
    });
    return suggestions.sort((a, b) => b.score - a.score);
  });
}
