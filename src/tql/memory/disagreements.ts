import { groupBy } from '../collections.ts';
import { renameInFormula } from '../formula/tokens.ts';
import { phraseKey } from '../model/terms.ts';
import { valueKind } from '../values/reading.ts';
import { normalise } from '../wording.ts';
import type { KnownColumn, MemoryEntry } from './entry.ts';
import { areDistinct, columnsOf, isSameDataset } from './likeness.ts';
import { areDistinctTerms, meaningKey } from './terms.ts';

/** What one trace says in a disagreement. For a type or an answer, `definition` holds that. */
export interface Position {
  trace: string;
  column: string;
  definition: string;
  author: string;
  origin: string;
  time: string;
}

/** A column that related traces define, type or answer differently, or a phrase that is another term in each. */
export interface Disagreement {
  column: string;
  /** `definition`, `type`, `term`, or the question that was answered. */
  about: string;
  definitions: Position[];
}

function statements(entry: MemoryEntry, column: KnownColumn): [about: string, text: string][] {
  const type = column.constraints?.dataType;
  return [
    ...(column.confirmed && column.definition ? [['definition', column.definition] as [string, string]] : []),
    ...(type ? [['type', type] as [string, string]] : []),
    ...entry.answers
      .filter(({ columns }) => columns.includes(column.name))
      .map(({ question, response }): [string, string] => [question, response]),
  ];
}

export const ABOUT_TERM = 'term';

/** One statement of one trace. Those with the same `key` and `about` disagree if their `meaning` differs. */
interface Claim {
  entry: MemoryEntry;
  key: string;
  column: Pick<KnownColumn, 'name' | 'author'>;
  about: string;
  text: string;
  meaning: string;
}

function claimsOf(entry: MemoryEntry): Claim[] {
  const onColumns = [...columnsOf(entry)].reverse().flatMap(([key, column]) =>
    statements(entry, column).map(([about, text]) => {
      const meaning = about === 'type' && valueKind(text) === 'text' ? 'text' : normalise(text);
      return { entry, key, column, about, text, meaning };
    }),
  );
  const onTerms = (entry.terms ?? []).flatMap(({ phrase, meaning: text, author, confirmed }) => {
    const meaning = meaningKey(
      renameInFormula(text, new Map([...columnsOf(entry)].map(([key, { name }]) => [name, key]))),
    );
    return confirmed
      ? { entry, key: phraseKey(phrase), column: { name: phrase, author }, about: ABOUT_TERM, text, meaning }
      : [];
  });
  return [...onColumns, ...onTerms];
}

export function findDisagreements(entries: readonly MemoryEntry[]): Disagreement[] {
  const claims = entries.flatMap(claimsOf);
  return [...groupBy(claims, ({ key, about }) => `${key}\0${about}`).values()].flatMap((group) => {
    const [{ key, about }] = group;
    if (group.every(({ meaning }) => meaning === group[0].meaning)) return [];
    const isRelated = (a: MemoryEntry, b: MemoryEntry): boolean =>
      isSameDataset(a, b) && !(about === ABOUT_TERM ? areDistinctTerms : areDistinct)(a, b, key);
    // Each family of related tables has its own disagreement, or adopting one definition would spill into another.
    const families: (typeof claims)[] = [];
    for (const claim of group) {
      const family = families.find((members) => members.some(({ entry }) => isRelated(entry, claim.entry)));
      if (family) family.push(claim);
      else families.push([claim]);
    }
    return families.flatMap((members) => {
      const disputed = members.filter((a) =>
        members.some((b) => a.meaning !== b.meaning && isRelated(a.entry, b.entry)),
      );
      const definitions = disputed.map(({ entry: { trace, origin, time }, column, text }) => ({
        trace,
        column: column.name,
        definition: text,
        author: column.author ?? '',
        origin,
        time,
      }));
      return definitions[0] ? { column: definitions[0].column, about, definitions } : [];
    });
  });
}
