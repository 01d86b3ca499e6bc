import { memoised } from '../../tql/collections.ts';
import { type ErrorCode, TqlError, within } from '../../tql/errors.ts';
import { moveMessage } from '../../tql/message.ts';
import { emptyNotes } from '../../tql/model/facets.ts';
import { isReplayed, readCommit } from '../git/commit.ts';
import { withDraft } from '../git/draft.ts';
import { DamagedObject, type Oid } from '../git/object.ts';
import { MAIN, standInRef } from '../git/ref-names.ts';
import { ANY_TARGET, moveRef } from '../git/ref-writer.ts';
import type { History } from '../history/graph.ts';
import { readSnapshot, Snapshot, writeSnapshot } from '../history/snapshot.ts';
import { faultOf, hasDocument, nameAt, standInMessage, statedName } from '../history/stand-ins.ts';
import { losesHeader } from '../history/table-change.ts';
import { buildFromFacet } from '../table/from-plan.ts';
import { checkPlainName } from '../working/paths.ts';
import type { Workspace } from '../workspace.ts';
import { type Merging, mergeCommits } from './merge-snapshots.ts';
import { tableTarget } from './next-snapshot.ts';
import { readEdit } from './read-edit.ts';

/** Failures that say nothing of the commit, so that another try may read it. */
const PASSING: ErrorCode[] = ['file_system', 'too_large', 'locked', 'internal'];

const MOST_REVERTED = 100;

/** The name that a commit with none of its own keeps. In a merge, that of the side that has changed it. */
function inheritedName({ objects }: Workspace, history: History, commit: Oid): string | undefined {
  const [first, second] = history.parents(commit);
  const [ours, theirs] = [first, second].map((parent) => parent && statedName(objects, parent));
  if (!first || !second || !ours || !theirs) return ours ?? theirs;
  const [base] = history.mergeBases([first], second);
  return base && statedName(objects, base) === ours ? theirs : ours;
}

/** A commit that git has replayed keeps the trailer of another time, or of another trace. It is a move only if it says so. */
function isCarriedOver({ objects }: Workspace, commit: Oid, inherited: string | undefined): boolean {
  const { trace, message } = readCommit(objects, commit);
  if (trace === undefined || inherited === undefined || trace === inherited) return false;
  return isReplayed(objects, commit) && !message.includes(moveMessage(inherited));
}

/** A recent commit with the very same files, as after a revert. That brings back the notes that an edit had erased. */
function revertedTo({ draft, history }: Merging, commit: Oid): Oid | undefined {
  const { tree } = readCommit(draft, commit);
  let [older] = history.parents(commit);
  for (let steps = 0; older && steps < MOST_REVERTED; steps++) {
    if (readCommit(draft, older).tree === tree && !faultOf(draft, older)) return older;
    [older] = history.parents(older);
  }
  return undefined;
}

async function documentIn(merging: Merging, commit: Oid): Promise<Snapshot> {
  const same = revertedTo(merging, commit);
  if (same) return merging.snapshotAt(same);
  const after = await readEdit(merging, commit);
  const [parent] = merging.history.parents(commit);
  if (parent && losesHeader(merging.snapshotAt(parent), after))
    merging.workspace.notify('warning', undefined, 'its header was a row of the table before');
  return after;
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

/**
 * Gives a fetched commit its stand-in, once its parents have theirs. Returns what was odd in it. A newer release may
 * read what this one cannot, so a commit in a newer format is passed over only once another follows it.
 */
export function makeStandIn(
  workspace: Workspace,
  history: History,
  { id, commit, isHead }: { id: string; commit: Oid; isHead: boolean },
): Promise<string[]> {
  const { objects, refs } = workspace;
  const { author, time, trace } = readCommit(objects, commit);
  const inherited = inheritedName(workspace, history, commit);
  const stated = isCarriedOver(workspace, commit, inherited) ? undefined : trace;
  const warnings = stated === trace ? [] : [`it was made for ${trace}, and the trace keeps its name`];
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
      if (stated !== undefined) within('its Trace trailer', () => checkPlainName(stated));
      snapshot = await documentIn(merging, commit);
    } catch (error) {
      if (!(error instanceof TqlError) || error instanceof DamagedObject || PASSING.includes(error.code)) throw error;
      if (isHead && error.code === 'newer_format') throw error;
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
