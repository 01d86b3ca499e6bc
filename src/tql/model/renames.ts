import { cell, type Notes, type Row } from './facets.ts';
import { withFacet } from './rows.ts';

// A person can state what became of a column, in a row of `@context` such as `rename of amount | amount_gross`. The row
// speaks of the change between a version that lacks it and one that has it.

const KEY = /^rename(?: \d+)? of (.+)$/s;
const DENIED = '(none)';

/** What a column is now called. Without `to`, it was not renamed. */
export interface StatedRename {
  from: string;
  to: string | undefined;
}

export function isRenameStatement(row: Row): boolean {
  return KEY.test(cell(row, 'key'));
}

/** What `later` states and `earlier` does not, with the newest statement on each column last. */
export function statedRenames(earlier: Notes, later: Notes): StatedRename[] {
  const known = new Set(earlier.context.rows.map((row) => cell(row, 'key')));
  return later.context.rows.flatMap((row) => {
    const from = KEY.exec(cell(row, 'key'))?.[1];
    const to = cell(row, 'value');
    return from === undefined || known.has(cell(row, 'key')) ? [] : { from, to: to === DENIED ? undefined : to };
  });
}

export function stateRename(notes: Notes, { from, to }: StatedRename): Notes {
  const taken = new Set(notes.context.rows.map((row) => cell(row, 'key')));
  let key = `rename of ${from}`;
  for (let repeat = 2; taken.has(key); repeat++) key = `rename ${repeat} of ${from}`;
  return withFacet(notes, 'context', [...notes.context.rows, { key, value: to ?? DENIED }]);
}
