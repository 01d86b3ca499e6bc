import { unique } from '../../tql/collections.ts';
import { rowChanges } from '../../tql/diff/changes.ts';
import { diffNotes } from '../../tql/diff/document.ts';
import { type ErasedNote, erasedNotes } from '../../tql/diff/erased-notes.ts';
import { followColumns } from '../../tql/diff/follow-columns.ts';
import { oneLine, withErased } from '../../tql/message.ts';
import { isInferred } from '../../tql/model/authorship.ts';
import { NOTE_FACETS, type Notes, sameFacet } from '../../tql/model/facets.ts';
import { count, few, shorten } from '../../tql/wording.ts';
import type { Snapshot } from './snapshot.ts';
import { tableChange } from './table-change.ts';

/** The facets whose rows have short names that tell a reader something. */
const NAMED_ROWS = ['meaning', 'structure', 'tasks'];
const LONGEST_SUBJECT = 120;

function describeNotes(before: Notes, after: Notes, erased: ErasedNote[], isTableChanged: boolean): string[] {
  const changed = NOTE_FACETS.filter((name) => !sameFacet(before[name], after[name]));
  const edits = changed.flatMap((name) => {
    const gone = new Set(erased.flatMap(({ facet, label }) => (facet === name ? label : [])));
    // What inference makes of a change goes without saying. Of a question, only its answer is surely a person's.
    const rows = [...rowChanges(name, diffNotes(name, before, after))].filter(
      ({ key, values, cells }) =>
        !isInferred(values) &&
        !gone.has(key) &&
        (name !== 'intent' || !isTableChanged || cells.some(({ column }) => column === 'user_response')),
    );
    return rows.length === 0 ? [] : { name, keys: unique(rows.map(({ key }) => shorten(key, 30))) };
  });
  const named = edits.filter(({ name }) => NAMED_ROWS.includes(name));
  const others = edits.filter((edit) => !named.includes(edit)).map(({ name }) => `@${name}`);
  const [only, second] = erased;
  return [
    ...(only ? [`${second ? count(erased.length, 'note') : shorten(only.what)} erased`] : []),
    ...named.map(({ name, keys }) => `@${name} of ${few(keys, 3)} edited`),
    ...(others.length > 0 ? [`${others.join(' and ')} changed`] : []),
  ];
}

function compare(before: Snapshot, after: Snapshot): { phrases(): string[]; erased(): string[] } {
  const table = tableChange(before, after);
  const notes = erasedNotes(before.notes, after.notes, table.renamed);
  // Notes that only follow their column to its new name are not edited.
  const earlier = followColumns(before.notes, table.renamed);
  return {
    phrases: () => [...table.phrases, ...describeNotes(earlier, after.notes, notes, table.phrases.length > 0)],
    erased: () => [...table.erased(), ...notes.map(({ what }) => what)],
  };
}

/** Phrases such as `3 rows added` and `amount renamed to amount_usd`. */
export function describeChanges(before: Snapshot | undefined, after: Snapshot): string[] {
  if (!before) return [count(after.stored.manifest.rows, 'row'), count(after.columns.length, 'column')];
  return compare(before, after).phrases();
}

/** A summary that is too long for a subject is given whole below it. */
function summary(phrases: string[]): string {
  const whole = oneLine(phrases.join(', ')) || 'notes updated';
  return whole.length <= LONGEST_SUBJECT ? whole : `${shorten(whole, LONGEST_SUBJECT)}\n\n${whole}`;
}

/** The given message or a summary of the change, and below it a list of all that the change erased. */
export function commitMessage(before: Snapshot | undefined, after: Snapshot, given: string | undefined): string {
  const change = before && compare(before, after);
  const erased = change?.erased() ?? [];
  const text = given?.trim() || summary(change?.phrases() ?? describeChanges(undefined, after));
  return withErased(text, erased);
}
