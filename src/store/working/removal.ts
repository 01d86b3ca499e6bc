import { memoised } from '../../tql/collections.ts';
import { count, thousands } from '../../tql/wording.ts';
import { FactIndex } from '../disk/cache.ts';
import type { Oid } from '../git/object.ts';
import { remotePrefix, traceRefs } from '../git/ref-names.ts';
import { History } from '../history/graph.ts';
import { partsOf, readSnapshot } from '../history/snapshot.ts';
import type { StoredTable } from '../table/stored.ts';
import type { Workspace } from '../workspace.ts';

/** Unpushed documents that take most of a table away. */
export interface Removal {
  of: 'row' | 'column' | 'filled cell';
  /** How many the table has on the remote, and how many here. */
  before: number;
  after: number;
  /** The newest document that still has them. */
  restore: number;
}

/** Counting cells takes a pass over the table, so it is done only for one whose bytes fell below this share. */
const NOTICEABLY_SMALLER = 0.95;

function filledCells({ gitdir }: Workspace, id: string, { table, tree }: StoredTable): number {
  const index = new FactIndex<number>(gitdir, `filled/${id}`);
  const filled = index.get(tree, () => {
    let total = 0;
    for (const cells of table.rows()) for (const text of cells) if (text !== '') total++;
    return total;
  });
  index.save(undefined, 1);
  return filled;
}

/**
 * Judges all the documents that no remote has together, so that several saves count as one and undoing them counts too.
 * The loss is set against the table that they began with, which a teammate's merged rows would otherwise dilute.
 */
export function unpushedRemoval(workspace: Workspace, id: string, head: Oid): Removal | undefined {
  const { objects, refs, settings } = workspace;
  const history = new History(objects, workspace.gitdir, id);
  const fetched = settings.remotes.flatMap(({ name }) => [...refs.list(traceRefs(id, remotePrefix(name))).values()]);
  const shared = new Set(fetched.flatMap((commit) => history.documents(commit)));
  const documents = history.documents(head);
  const parents = new Set(documents.flatMap((commit) => (shared.has(commit) ? [] : history.parents(commit))));
  const bases = documents.filter((commit) => shared.has(commit) && parents.has(commit));
  const [oldest, newest = oldest] = [bases[0], bases.at(-1)];
  if (!oldest || !newest) return undefined;
  const [was, now] = [partsOf(objects, newest), partsOf(objects, head)];
  if (was.table === now.table && was.manifest === now.manifest) return undefined;

  const tableAt = memoised((commit: Oid): StoredTable => readSnapshot(objects, commit).stored);
  const isSmaller = tableAt(head).manifest.bytes < tableAt(newest).manifest.bytes * NOTICEABLY_SMALLER;
  for (const of of ['row', 'column', ...(isSmaller ? (['filled cell'] as const) : [])] as const) {
    const sizeAt = (commit: Oid): number => {
      const stored = tableAt(commit);
      if (of === 'filled cell') return filledCells(workspace, id, stored);
      return of === 'row' ? stored.manifest.rows : stored.manifest.columns.length;
    };
    const before = sizeAt(newest);
    const fewest = before - (Math.min(sizeAt(oldest) || before, before) >> 1);
    const after = sizeAt(head);
    if (after < fewest)
      return { of, before, after, restore: documents.findLastIndex((commit) => sizeAt(commit) >= before) };
  }
  return undefined;
}

export function describeRemoval({ of, before, after }: Removal): string {
  return `leaves ${thousands(after)} of ${count(before, of)}`;
}
