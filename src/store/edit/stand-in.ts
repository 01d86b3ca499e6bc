import { memoised } from '../../tql/collections.ts';
import { type ErrorCode, TqlError } from '../../tql/errors.ts';
import { emptyNotes } from '../../tql/model/facets.ts';
import { readCommit } from '../git/commit.ts';
import { withDraft } from '../git/draft.ts';
import { DamagedObject, type Oid } from '../git/object.ts';
import { MAIN, standInRef } from '../git/ref-names.ts';
import { ANY_TARGET, moveRef } from '../git/ref-writer.ts';
import type { History } from '../history/graph.ts';
import { readSnapshot, Snapshot, writeSnapshot } from '../history/snapshot.ts';
import { documentOf, hasDocument, nameAt, standInMessage, statedName } from '../history/stand-ins.ts';
import { buildFromFacet } from '../table/from-plan.ts';
import { checkPlainName } from '../working/paths.ts';
import type { Workspace } from '../workspace.ts';
import { type Merging, mergeCommits } from './merge-snapshots.ts';
import { tableTarget } from './next-snapshot.ts';
import { readEdit } from './read-edit.ts';

/** Failures that say nothing of the commit, so that another try may read it. */
const PASSING: ErrorCode[] = ['file_system', 'too_large', 'locked', 'internal'];

/** The name that a commit with none of its own keeps. In a merge, that of the side that has changed it. */
function inheritedName({ objects }: Workspace, history: History, commit: Oid): string | undefined {
  const [first, second] = history.parents(commit);
  const [ours, theirs] = [first, second].map((parent) => parent && statedName(objects, parent));
  if (!first || !second || !ours || !theirs) return ours ?? theirs;
  const [base] = history.mergeBases([first], second);
  return base && statedName(objects, base) === ours ? theirs : ours;
}

/** A commit that was squashed, rebased or picked still has the trailer of its own time, which is no move back. */
function isFormerName({ objects }: Workspace, history: History, commit: Oid, name: string): boolean {
  return history.documents(commit).some((older) => older !== commit && documentOf(objects, older).trace === name);
}

/** What stands for a commit that cannot be read: the document before it, or for a merge our own merge of its sides. */
async function withoutEdit(merging: Merging, commit: Oid): Promise<Snapshot> {
  const [first, second] = merging.history
    .parents(commit)
    .filter((parent) => hasDocument(merging.draft, merging.history, parent));
  if (first) return second ? mergeCommits(merging, [first, second]) : merging.snapshotAt(first);
  const { stored } = await buildFromFacet(tableTarget(merging, undefined, emptyNotes()), { columns: [], rows: [] });
  return new Snapshot(stored, emptyNotes(), []);
}

/** Gives a fetched commit its stand-in, once its parents have theirs. Returns what was odd in it. */
export function makeStandIn(workspace: Workspace, history: History, id: string, commit: Oid): Promise<string[]> {
  const { objects, refs } = workspace;
  const { author, time, trace } = readCommit(objects, commit);
  const inherited = inheritedName(workspace, history, commit);
  const isOutdated = trace !== undefined && trace !== inherited && isFormerName(workspace, history, commit, trace);
  const stated = isOutdated ? undefined : trace;
  const warnings = isOutdated ? [`it gives the earlier name ${trace}, which is not taken back`] : [];
  return withDraft(objects, async (draft) => {
    const merging: Merging = {
      workspace: workspace.with({ author, onNotice: ({ message }) => warnings.push(message) }),
      // It is no trace of this workspace yet, and no working file takes part.
      state: {
        name: stated ?? inherited ?? nameAt(objects, commit, id),
        id,
        branch: MAIN,
        files: { main: { base: commit } },
      },
      draft,
      history,
      snapshotAt: memoised((oid) => readSnapshot(draft, oid)),
    };
    let snapshot: Snapshot;
    let fault: TqlError | undefined;
    try {
      if (stated !== undefined) checkPlainName(stated);
      snapshot = await readEdit(merging, commit);
    } catch (error) {
      if (!(error instanceof TqlError) || error instanceof DamagedObject || PASSING.includes(error.code)) throw error;
      fault = error;
      snapshot = await withoutEdit(merging, commit);
    }
    const to = await draft.writeCommit({
      tree: await writeSnapshot(draft, snapshot),
      parents: [],
      author,
      time: new Date(time),
      message: standInMessage(fault),
      trace: fault ? inherited : (stated ?? inherited),
    });
    await draft.flush();
    await moveRef(refs, { ref: standInRef(commit), from: ANY_TARGET, to });
    return fault ? [] : warnings;
  });
}
