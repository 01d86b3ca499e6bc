import { itemAt } from '../collections.ts';
import { TqlError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { joinList } from '../model/list.ts';

/** A place where a question can be read in several ways. It is put to the user if the ways give different answers. */
export interface Choice {
  cause: string;
  /** A phrase, a column, or several columns. */
  subject: string | string[];
  question: string;
  evidence: string;
  options: [label: string, meaning: string][];
}

/** Gives the meaning of one option. Code that calls it is run once for each. */
export type Choose = (choice: Choice) => string;

/** What one run came to, with the meaning that it took at each choice. */
export interface Way<T> {
  value: T;
  taken: Map<string, { choice: Choice; meaning: string }>;
}

export function triggerOf({ subject }: Choice): string {
  return joinList([subject].flat());
}

export function choiceKey(choice: Choice): string {
  return `${choice.cause}\0${triggerOf(choice)}`;
}

/** Runs `read` for every way through its choices. `settled` gives the meaning of those that someone has answered. */
export function everyWay<T>(read: (choose: Choose) => T, settled: (choice: Choice) => string | undefined): Way<T>[] {
  const ways: Way<T>[] = [];
  const pending: Way<T>['taken'][] = [new Map()];
  for (const taken of pending) {
    const choose: Choose = (choice) => {
      const key = choiceKey(choice);
      const known = taken.get(key)?.meaning;
      const offered = choice.options.map(([, meaning]) => meaning);
      if (known !== undefined) return known;
      if (offered.length === 1) return itemAt(offered, 0);
      const answer = settled(choice);
      const meaning = answer ?? itemAt(offered, 0);
      for (const other of answer === undefined ? offered.slice(1) : [])
        pending.push(new Map(taken).set(key, { choice, meaning: other }));
      taken.set(key, { choice, meaning });
      return meaning;
    };
    ways.push({ value: read(choose), taken });
    if (pending.length > LIMITS.readings)
      throw new TqlError(
        'too_large',
        `the question can be read in more than ${LIMITS.readings} ways`,
        'name its columns in full, or give --formula',
      );
  }
  return ways;
}
