import type { ReadingOptions } from '../../tql/csv/dialect.ts';
import { TqlError } from '../../tql/errors.ts';
import type { Conflict } from '../../tql/merge/conflict.ts';
import { type Notes, sameNotes } from '../../tql/model/facets.ts';
import { isoSeconds } from '../../tql/values/calendar.ts';
import { withLock } from '../disk/lock.ts';
import { readCommit } from '../git/commit.ts';
import { type Draft, withDraft } from '../git/draft.ts';
import type { Oid } from '../git/object.ts';
import { encodeName, traceRefs } from '../git/ref-names.ts';
import type { Writing } from '../history/evolve.ts';
import { History } from '../history/graph.ts';
import { describeChanges } from '../history/message.ts';
import { emptyVersion, readSnapshot, type Snapshot, writeSnapshot } from '../history/snapshot.ts';
import { headOf, Trace } from '../history/trace.ts';
import { mergeSnapshots } from '../merge/snapshots.ts';
import type { Workspace } from '../workspace.ts';
import { ConversationFile } from './conversation-file.ts';
import { type FileUpdate, publish, recover, relocate, settled } from './journal.ts';
import { checkTraceName, isConversation } from './paths.ts';
import { currentState, readState, type TraceState, writeState } from './state.ts';
import { TableFiles } from './table-files.ts';

export interface CaptureOptions {
  reading?: ReadingOptions;
  message?: string;
  /** Refuses a table whose last record is cut short. */
  whole?: boolean;
  /** Adds to the notes of a table that has new columns. */
  enrich?: (snapshot: Snapshot) => Notes;
}

/** The files in which a user edits a trace. */
export interface WorkingFiles {
  /** Records what the user has changed in them. */
  capture(options: CaptureOptions): Promise<void>;
  /** What it takes to make them show the final document. */
  updates(final: Snapshot, restoresMissing: boolean): FileUpdate[];
}

/** Where a trace stands after an operation. */
export interface CommitResult {
  trace: string;
  document: number;
  commit: string;
  changed: boolean;
  message: string;
}

/** One operation on one trace. Its commits go into a draft, and become real together or not at all. */
export class TraceEdit implements Writing {
  head: Oid | undefined;
  readonly history: History;
  restoresMissing = false;
  private branch: string;
  /** Where the ref of `branch` is on disk. */
  private published: Oid | undefined;
  private readonly stateOnDisk: string;
  private readonly files: WorkingFiles;
  private readonly snapshots = new Map<Oid, Snapshot>();

  constructor(
    public workspace: Workspace,
    public state: TraceState,
    readonly draft: Draft,
  ) {
    this.branch = state.branch;
    this.published = headOf(workspace, state);
    this.head = this.published;
    this.stateOnDisk = JSON.stringify(state);
    this.history = new History(draft, workspace.gitdir, state.id);
    this.files = isConversation(state.name) ? new ConversationFile(this) : new TableFiles(this);
  }

  get trace(): Trace {
    if (!this.head) throw new TqlError('not_found', `${this.state.name}: no such file`, 'check the path');
    return new Trace(this.workspace, this.state, this.head, this.draft);
  }

  get snapshot(): Snapshot {
    return this.snapshotAt(this.trace.head);
  }

  /** The newest document before this operation. */
  get original(): Snapshot | undefined {
    return this.published === undefined ? undefined : this.snapshotAt(this.published);
  }

  get isChanged(): boolean {
    return this.head !== this.published;
  }

  snapshotAt(commit: Oid): Snapshot {
    const snapshot = this.snapshots.get(commit) ?? readSnapshot(this.draft, commit);
    this.snapshots.set(commit, snapshot);
    return snapshot;
  }

  capture(options: CaptureOptions = {}): Promise<void> {
    return this.files.capture(options);
  }

  /** Adds a document. Unless `parents` are given, one that equals the newest is left out. */
  async record(snapshot: Snapshot, message: string | undefined, parents?: Oid[]): Promise<void> {
    const { workspace, draft, head } = this;
    const tree = await writeSnapshot(draft, snapshot);
    if (!parents && head && readCommit(draft, head).tree === tree) return;
    this.head = await draft.writeCommit({
      tree,
      parents: parents ?? (head ? [head] : []),
      author: workspace.author,
      time: workspace.now(),
      message:
        message?.trim() || describeChanges(head ? this.snapshot : undefined, snapshot).join(', ') || 'notes updated',
      trace: this.state.name,
    });
    this.snapshots.set(this.head, snapshot);
  }

  /** Adds a user's edit of `before`. If the trace has moved on since the files were written, the edit is merged in. */
  async recordEdit(
    before: Snapshot | undefined,
    after: Snapshot,
    message: string | undefined,
    evenIfEqual = false,
  ): Promise<void> {
    const { head, workspace } = this;
    let snapshot = after;
    if (head && !(before && isSameDocument(before, this.snapshot))) {
      const by = { author: workspace.author, commit: '', time: isoSeconds(workspace.now()) };
      snapshot = await mergeSnapshots(this, before ?? emptyVersion(), [
        { commit: head, snapshot: this.snapshot },
        { by, snapshot: after },
      ]);
    }
    await this.record(snapshot, message, evenIfEqual && head ? [head] : undefined);
  }

  /** Adds a commit that tells teammates of a new name, unless the newest commit already carries it. */
  async recordMove(message: string | undefined): Promise<void> {
    const { head, name } = this.trace;
    const former = readCommit(this.draft, head).trace ?? name;
    if (former !== name) await this.record(this.snapshot, message ?? `moved from ${former}`, [head]);
  }

  moveTo(commit: Oid): void {
    this.head = commit;
  }

  /** Leaves the current branch as it is on disk, and continues on another, which need not exist yet. */
  switchTo(branch: string, commit: Oid): void {
    this.branch = branch;
    this.published = headOf(this.workspace, { ...this.state, branch });
    this.head = commit;
  }

  /** Remembers which side of each new conflict was this workspace's, for `resolve --ours`. */
  noteOwnSides(find: (conflict: Conflict) => string | undefined): void {
    const carried = new Set(this.original?.conflicts.map(({ id }) => id));
    const sides = this.snapshot.conflicts.map((conflict) => [
      conflict.id,
      carried.has(conflict.id) ? this.state.ownSides?.[conflict.id] : find(conflict),
    ]);
    // Conflicts that are not open here may be on another branch.
    const elsewhere = this.workspace.refs.names(traceRefs(this.state.id)).length > 1 ? this.state.ownSides : {};
    this.state = { ...this.state, ownSides: { ...elsewhere, ...Object.fromEntries(sides) } };
  }

  result(): CommitResult {
    const { head, name } = this.trace;
    const { message } = readCommit(this.draft, head);
    return {
      trace: name,
      document: this.history.documents(head).length - 1,
      commit: head,
      changed: this.isChanged,
      message,
    };
  }

  async finish(): Promise<void> {
    const { head, state, workspace } = this;
    if (!head) return;
    const updates = this.files.updates(this.snapshot, this.restoresMissing);
    const isInStep = updates.every(
      ({ role, content, stamp }) => !content && state.files[role]?.base === head && state.files[role].stamp === stamp,
    );
    if (isInStep && !this.isChanged && this.branch === state.branch && JSON.stringify(state) === this.stateOnDisk)
      return;
    // A ref must never name an object that a power cut could lose, so objects are flushed first.
    if (this.isChanged) await this.draft.flush();
    await publish(workspace, state, { branch: this.branch, from: this.published, to: head }, updates);
  }
}

function isSameDocument(a: Snapshot, b: Snapshot): boolean {
  return (
    a.stored.tree === b.stored.tree &&
    sameNotes(a.notes, b.notes) &&
    JSON.stringify(a.conflicts) === JSON.stringify(b.conflicts)
  );
}

export interface EditOptions extends CaptureOptions {
  /** Computes everything, and changes nothing. */
  dryRun?: boolean;
  /** Moves the trace to this name first. */
  rename?: string;
}

export function traceLock(name: string): string {
  return `trace-${encodeName(name)}`;
}

/** Changes what this workspace knows of a trace, without reading its files. */
export function updateState(workspace: Workspace, known: TraceState, change: Partial<TraceState>): Promise<void> {
  return withLock(workspace.gitdir, traceLock(known.name), async () => {
    writeState(workspace, { ...recover(workspace, readState(workspace, known.name) ?? known), ...change });
  });
}

/** Runs `work` on a trace under its lock, after committing what the user has changed in its working files. */
export async function editTrace<T>(
  workspace: Workspace,
  known: TraceState,
  options: EditOptions,
  work: (edit: TraceEdit) => Promise<T>,
): Promise<T> {
  const { gitdir } = workspace;
  const { dryRun, rename = known.name } = options;
  checkTraceName(known.name);
  const run = (state: TraceState): Promise<T> =>
    withDraft(workspace.objects, async (draft) => {
      const edit = new TraceEdit(workspace.options.owner ?? workspace, state, draft);
      await edit.capture(options);
      edit.workspace = workspace;
      const result = await work(edit);
      if (!dryRun) await edit.finish();
      return result;
    });
  if (dryRun) return run(settled(workspace, currentState(workspace, known)));

  // Two locks are always taken in the same order, so that two moves cannot wait for each other.
  const [first = '', second] = [...new Set([known.name, rename])].sort().map(traceLock);
  const locked = (): Promise<T> => {
    const recovered = recover(workspace, currentState(workspace, known));
    // A first commit that never landed leaves no state behind.
    const state = readState(workspace, known.name) ? recovered : { ...known, journal: undefined };
    return run(rename === state.name ? state : relocate(workspace, state, rename));
  };
  return withLock(gitdir, first, () => (second ? withLock(gitdir, second, locked) : locked()));
}
