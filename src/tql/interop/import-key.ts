import { sameInAnyOrder } from '../collections.ts';
import type { PassedOver, UniqueSet } from './resource.ts';

export interface KeyChoice {
  /** In the table's names. None, if the file gives no key that can be taken. */
  key: string[];
  passedOver: PassedOver[];
}

export interface KeyFacts {
  match(name: string): string | undefined;
  isRequired(column: string): boolean;
  /** The key that a person or another file has given. */
  chosen: readonly string[];
  guessed: readonly string[];
}

/** A trace has one key: the chosen one if there is any, else the primary one, else the guessed one if it is among them. */
export function chooseKey(sets: readonly UniqueSet[], { match, isRequired, chosen, guessed }: KeyFacts): KeyChoice {
  const judged = sets.map((set) => {
    const columns = set.columns.flatMap((name) => match(name) ?? []);
    const absent = set.columns.find((name) => match(name) === undefined);
    const faults = [
      absent !== undefined && `the table has no column ${absent}`,
      set.kind === 'unique' && !columns.every(isRequired) && 'it lets blanks repeat, and a key does not',
      chosen.length > 0 && !sameInAnyOrder(columns, chosen) && `${chosen.join(', ')} was already chosen as the key`,
    ];
    return { set, columns, fault: faults.find((fault) => fault !== false) };
  });
  const sound = judged.filter(({ fault }) => fault === undefined);
  const best =
    sound.find(({ set }) => set.kind === 'primary') ??
    sound.find(({ columns }) => sameInAnyOrder(columns, guessed)) ??
    sound[0];
  const key = best?.columns ?? [];
  const passedOver = judged.flatMap(({ set, columns, fault }): PassedOver[] => {
    const isTaken = columns.length === set.columns.length && sameInAnyOrder(columns, key) && key.length > 0;
    if (isTaken) return [];
    const reason = fault ?? `a trace has one key, which is ${key.join(', ')}`;
    const [only, other] = set.columns;
    if (other === undefined) return [{ column: only ?? null, what: set.what, reason }];
    return [{ column: null, what: `${set.what} of ${set.columns.join(', ')}`, reason }];
  });
  return { key, passedOver };
}
