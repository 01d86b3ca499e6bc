import { unique } from '../../tql/collections.ts';
import { describeColumns, describeFacet, rowChanges } from '../../tql/diff/changes.ts';
import { matchColumns } from '../../tql/diff/columns.ts';
import { diffNotes, diffTables } from '../../tql/diff/document.ts';
import { isInferred } from '../../tql/model/authorship.ts';
import { NOTE_FACETS, sameFacet } from '../../tql/model/facets.ts';
import { count, few, shorten } from '../../tql/wording.ts';
import type { Snapshot } from './snapshot.ts';

/** A summary should not cost more than the commit that it describes. */
const MOST_COMPARED_CHUNKS = 120;
/** The facets whose rows have short names that tell a reader something. */
const NAMED_ROWS = ['meaning', 'structure', 'tasks'];

/** Whether comparing two tables would take a noticeable time. It reads no chunk. */
export function isLargeChange(before: Snapshot, after: Snapshot): boolean {
  const lacking = (a: Snapshot, b: Snapshot): number => {
    const known = new Set(a.stored.blobs);
    return b.stored.blobs.filter((blob) => !known.has(blob)).length;
  };
  return Math.max(lacking(before, after), lacking(after, before)) > MOST_COMPARED_CHUNKS;
}

function describeTable(before: Snapshot, after: Snapshot): string[] {
  if (before.stored.tree === after.stored.tree && before.columns.join() === after.columns.join()) return [];
  if (isLargeChange(before, after)) {
    const rows = `large change to the table, now ${count(after.stored.manifest.rows, 'row')}`;
    return [rows, ...describeColumns(matchColumns(before, after))];
  }
  const phrases = describeFacet('table', diffTables(before, after));
  return phrases.length > 0 ? phrases : ['saved again, with no cell changed'];
}

/** Phrases such as `3 rows added` and `amount renamed to amount_usd`. */
export function describeChanges(before: Snapshot | undefined, after: Snapshot): string[] {
  if (!before) return [count(after.stored.manifest.rows, 'row'), count(after.columns.length, 'column')];
  const table = describeTable(before, after);
  const changed = NOTE_FACETS.filter((name) => !sameFacet(before.notes[name], after.notes[name]));
  const edits = changed.flatMap((name) => {
    // What inference makes of a change goes without saying.
    const rows = [...rowChanges(name, diffNotes(name, before.notes, after.notes))].filter(
      ({ values }) => !isInferred(values),
    );
    return rows.length === 0 || (name === 'intent' && table.length > 0)
      ? []
      : { name, keys: unique(rows.map(({ key }) => shorten(key, 30))) };
  });
  const named = edits.filter(({ name }) => NAMED_ROWS.includes(name));
  const others = edits.filter((edit) => !named.includes(edit)).map(({ name }) => `@${name}`);
  return [
    ...table,
    ...named.map(({ name, keys }) => `@${name} of ${few(keys, 3)} edited`),
    ...(others.length > 0 ? [`${others.join(' and ')} changed`] : []),
  ];
}
