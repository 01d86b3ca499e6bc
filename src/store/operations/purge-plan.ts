import fs from 'node:fs';
import { unique } from '../../tql/collections.ts';
import { TqlError } from '../../tql/errors.ts';
import { withoutExtension } from '../../tql/file-names.ts';
import { LOCAL } from '../../tql/memory/entry.ts';
import { splitAuthor } from '../../tql/model/authorship.ts';
import { shellWord } from '../../tql/shell-word.ts';
import { readCommit } from '../git/commit.ts';
import type { Oid } from '../git/object.ts';
import { branchOf, HEADS, remotePrefix, TRACES, traceIdOf, traceRefs } from '../git/ref-names.ts';
import { History } from '../history/graph.ts';
import { readSnapshot } from '../history/snapshot.ts';
import { nameAt } from '../history/stand-ins.ts';
import { loadMemory } from '../memory/memory.ts';
import type { Purge } from '../settings.ts';
import { fingerprints } from '../working/left-files.ts';
import { chooseName } from '../working/lookup.ts';
import { ownerOf } from '../working/owner.ts';
import { fileName, filePath, isWorkingFile, rolesOf, traceNameOf, workspacePath } from '../working/paths.ts';
import { marksOf, unfinishedPurges } from '../working/purged.ts';
import { listStates } from '../working/state.ts';
import { headOf } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { refsOfPurge } from './purge.ts';

/** What a purge removes, and what it leaves. */
export interface PurgePlan {
  trace: string;
  /** Those here and those that were fetched. A remote may have more, which go too. */
  documents: number;
  branches: string[];
  authors: string[];
  remotes: string[];
  /** The working files, which stay. */
  files: string[];
  /** Other traces here that hold some of its rows byte for byte, and keep them. */
  copies: string[];
  /** Other traces here that have recalled notes from it, and keep them. */
  recallers: string[];
}

interface Target {
  name: string;
  id: string;
  /** The folder of its branches, or the earlier purge that is to be run again. */
  source: string | Purge;
}

function isOneHistory(workspace: Workspace, id: string, fetched: Oid): boolean {
  const marks = marksOf(workspace, id, fetched);
  return [...workspace.refs.list(traceRefs(id)).values()].some((head) =>
    marksOf(workspace, id, head).some((mark) => marks.includes(mark)),
  );
}

/** Everything that can be purged. Of two with one name, the earlier is meant. */
function targetsIn(workspace: Workspace): Target[] {
  const { refs, objects, settings } = workspace;
  const again = (purge: Purge): Target => ({ name: purge.name, id: purge.id, source: purge });
  const local = listStates(workspace, true).map(({ name, id }) => ({ name, id, source: traceRefs(id, HEADS) }));
  const fetched = settings.remotes.flatMap((remote) =>
    [...refs.list(`${remotePrefix(remote.name)}/${TRACES}`)].flatMap(([ref, head]) => {
      const id = traceIdOf(ref) ?? '';
      // One that is here goes by the name that it has here.
      if (local.some((own) => own.id === id) && isOneHistory(workspace, id, head)) return [];
      const name = nameAt(objects, head, id);
      return { name, id, source: traceRefs(id, remotePrefix(remote.name)) };
    }),
  );
  // With no marks, a finished purge could not tell its history from what has since arrived under its id.
  const marked = (settings.purges ?? []).filter(({ marks }) => marks.length > 0);
  // Running a purge again must finish it, and not take the cleaned trace that a teammate has since given its name.
  return [...unfinishedPurges(workspace).map(again), ...local, ...marked.map(again).reverse(), ...fetched];
}

/** Unlike other commands, this one takes no mere start of a name. */
function findTarget(workspace: Workspace, targets: Target[], text: string): Target {
  const named = (name: string | undefined): Target | undefined => targets.find((target) => target.name === name);
  const path = isWorkingFile(text) ? workspacePath(workspace, text) : undefined;
  const direct = named(path && ownerOf(workspace, path));
  if (direct) return direct;
  if (path !== undefined && fs.existsSync(filePath(workspace, path, 'main')))
    throw new TqlError('not_found', `${path} has no history here`, 'if a remote has one, run `tqlstore fetch` first');
  const name = chooseName(text, unique(targets.map((target) => target.name)));
  const isWhole = [name, withoutExtension(name)].some((form) => `/${form}`.endsWith(`/${traceNameOf(text)}`));
  const target = named(name);
  if (target && (isWhole || name === text)) return target;
  throw new TqlError('not_found', `no trace "${text}"`, `a purge needs the whole name, such as ${shellWord(name)}`);
}

function copiesOf(workspace: Workspace, id: string, heads: Oid[]): string[] {
  const chunksAt = (commit: Oid): string[] =>
    readSnapshot(workspace.objects, commit).stored.chunks.map((chunk) => chunk.id);
  const chunks = new Set(heads.flatMap(chunksAt));
  return listStates(workspace, true).flatMap((state) => {
    const head = state.id === id || chunks.size === 0 ? undefined : headOf(workspace, state);
    return head && chunksAt(head).some((chunk) => chunks.has(chunk)) ? state.name : [];
  });
}

/** Works out a purge from what this store knows, and changes nothing. */
export function planPurge(
  workspace: Workspace,
  { trace, local }: { trace: string; local?: boolean },
): { plan: PurgePlan; purge: Purge; commits: Oid[] } {
  const { objects, refs, settings } = workspace;
  const targets = targetsIn(workspace);
  const { name, id, source } = findTarget(workspace, targets, trace);
  const earlier = typeof source === 'string' ? undefined : source;
  const own = typeof source === 'string' ? [...refs.list(source).values()] : [];
  const marks = earlier?.marks ?? (local ? [] : unique(own.flatMap((head) => marksOf(workspace, id, head))).sort());
  const erased = refsOfPurge(workspace, { id, marks });
  const isSpared = (other: Target): boolean =>
    other.name === name && typeof other.source === 'string' && !refs.names(other.source).some((ref) => erased.has(ref));
  if (earlier && targets.some(isSpared))
    workspace.notify('warning', name, 'a newer trace of this name stays; to purge that one, pull it and purge again');
  const history = new History(objects, workspace.gitdir, id);
  const commits = unique([...erased.values()].flatMap((head) => history.documents(head)));
  return {
    purge: { name, id, marks, left: earlier?.left ?? fingerprints(workspace, name) },
    commits,
    plan: {
      trace: name,
      documents: commits.length,
      branches: unique([...erased.keys()].map(branchOf)),
      authors: unique(commits.map((commit) => splitAuthor(readCommit(objects, commit).author).name)),
      remotes: local || marks.length === 0 ? [] : settings.remotes.map((remote) => remote.name),
      files: rolesOf(name).flatMap((role) =>
        fs.existsSync(filePath(workspace, name, role)) ? fileName(name, role) : [],
      ),
      copies: copiesOf(workspace, id, unique(erased.values())),
      recallers: loadMemory(workspace).current.flatMap((entry) =>
        entry.origin === LOCAL && entry.recalledFrom.includes(name) ? entry.trace : [],
      ),
    },
  };
}
