import { TqlError } from '../../tql/errors.ts';
import type { Conflict } from '../../tql/merge/conflict.ts';
import { moveMessage } from '../../tql/message.ts';
import { sameNotes } from '../../tql/model/facets.ts';
import { isoSeconds } from '../../tql/values/calendar.ts';
import { readCommit } from '../git/commit.ts';
import type { Draft } from '../git/draft.ts';
import type { Oid } from '../git/object.ts';
import { branchRef, traceRefs } from '../git/ref-names.ts';
import type { RefMove } from '../git/ref-writer.ts';
import { History } from '../history/graph.ts';
import { commitMessage } from '../history/message.ts';
import { emptyVersion, readSnapshot, type Snapshot, writeSnapshot } from '../history/snapshot.ts';
import { documentOf, statedName } from '../history/stand-ins.ts';
import type { Pasts } from '../working/past.ts';
import type { SourceLink, TraceState } from '../working/state.ts';
import { headOf, Trace } from '../working/trace.ts';
import type { Notice, Workspace } from '../workspace.ts';
import { mergeSnapshots } from './merge-snapshots.ts';
import type { Drafting } from './next-snapshot.ts';

/** Where a trace stands after an operation. */
export interface CommitResult {
  trace: string;
  document: number;
  commit: string;
  changed: boolean;
  message: string;
}

/** The documents that one operation adds to a trace. They go into a draft, and become real together or not at all. */
export class TraceEdit implements Drafting {
  readonly history: History;
  /** The working files' earlier states, as the edit will leave them. */
  readonly pasts: Pasts;
  #hasPast = true;
  readonly #notices: (() => Notice)[] = [];
  #workspace: Workspace;
  #state: TraceState;
  #branch: string;
  #head: Oid | undefined;
  /** What the branch's ref names, which stays so until the transaction is applied. */
  #headOnDisk: Oid | undefined;
  readonly #newBranches: RefMove[] = [];
  readonly #snapshots = new Map<Oid, Snapshot>();

  constructor(
    workspace: Workspace,
    state: TraceState,
    readonly draft: Draft,
    branch: string,
    readonly isDryRun = false,
  ) {
    this.#workspace = workspace;
    this.#state = state;
    this.#branch = branch;
    this.#headOnDisk = headOf(workspace, { ...state, branch });
    this.#head = this.#headOnDisk;
    this.pasts = { ...state.pasts };
    this.history = new History(draft, workspace.gitdir, state.id);
  }

  get workspace(): Workspace {
    return this.#workspace;
  }

  get state(): TraceState {
    return this.#state;
  }

  get branch(): string {
    return this.#branch;
  }

  /** Undefined until a new trace has its first document. */
  get head(): Oid | undefined {
    return this.#head;
  }

  /** How refs must move for the edit to become real. */
  get moves(): RefMove[] {
    const { head: to, state, branch } = this;
    const own = to && this.isChanged ? [{ ref: branchRef(state.id, branch), from: this.#headOnDisk, to }] : [];
    return [...own, ...this.#newBranches];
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
    return this.#headOnDisk === undefined ? undefined : this.snapshotAt(this.#headOnDisk);
  }

  get isChanged(): boolean {
    return this.head !== this.#headOnDisk;
  }

  /** False once the earlier states are forgotten. */
  get hasPast(): boolean {
    return this.#hasPast;
  }

  get notices(): Notice[] {
    return this.#notices.map((notice) => notice());
  }

  /** For an edit that goes back on purpose: no later save counts as stale against a state from before it. */
  forgetEarlierStates(): void {
    this.#hasPast = false;
  }

  /** Tells the user once the edit has become real, by when its documents have their final numbers. */
  tellAfterwards(level: Notice['level'], trace: string, message: () => string): void {
    this.#notices.push(() => ({ level, trace, message: message() }));
  }

  numberOf(commit: Oid): number {
    return this.trace.documents.indexOf(commit);
  }

  snapshotAt(commit: Oid): Snapshot {
    const snapshot = this.#snapshots.get(commit) ?? readSnapshot(this.draft, commit);
    this.#snapshots.set(commit, snapshot);
    return snapshot;
  }

  /** Runs `work` with another workspace's author credited, and its callbacks told. */
  async onBehalfOf<T>(other: Workspace, work: () => Promise<T>): Promise<T> {
    const own = this.#workspace;
    this.#workspace = other;
    try {
      return await work();
    } finally {
      this.#workspace = own;
    }
  }

  /** Adds a document. Unless `parents` are given, one that equals the newest is left out. */
  async record(snapshot: Snapshot, message: string | undefined, parents?: Oid[]): Promise<void> {
    const { draft, head } = this;
    const tree = await writeSnapshot(draft, snapshot);
    if (!parents && head && documentOf(draft, head).tree === tree) return;
    this.#head = await this.#commit(snapshot, tree, message, parents ?? (head ? [head] : []));
  }

  /** Adds a document that follows an older one, for a merge to take in. Gives the older one if they are equal. */
  async recordAside(parent: Oid, snapshot: Snapshot, message?: string): Promise<Oid> {
    const tree = await writeSnapshot(this.draft, snapshot);
    return documentOf(this.draft, parent).tree === tree ? parent : this.#commit(snapshot, tree, message, [parent]);
  }

  async #commit(snapshot: Snapshot, tree: Oid, given: string | undefined, parents: Oid[]): Promise<Oid> {
    const { workspace, draft } = this;
    const [parent, merged] = parents;
    // Nobody reads a dry run's message, and what a merge erases is named by the documents that it takes in.
    const plain = this.isDryRun ? 'dry run' : merged && given?.trim();
    const commit = await draft.writeCommit({
      tree,
      parents,
      author: workspace.author,
      time: workspace.now(),
      message: plain || commitMessage(parent ? this.snapshotAt(parent) : undefined, snapshot, given),
      trace: this.state.name,
    });
    this.#snapshots.set(commit, snapshot);
    return commit;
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
    const former = statedName(this.draft, head) ?? name;
    if (former !== name) await this.record(this.snapshot, message ?? moveMessage(former), [head]);
  }

  /** Starts a branch at the newest document. False if the name is taken. */
  addBranch(branch: string): boolean {
    const ref = branchRef(this.state.id, branch);
    if (this.workspace.refs.read(ref)) return false;
    this.#newBranches.push({ ref, from: undefined, to: this.trace.head });
    return true;
  }

  fastForward(commit: Oid): void {
    this.#head = commit;
  }

  /** Leaves the current branch as it is on disk, and continues on another, which need not exist yet. */
  switchTo(branch: string, commit: Oid): void {
    this.forgetEarlierStates();
    this.#branch = branch;
    this.#headOnDisk = headOf(this.workspace, { ...this.state, branch });
    this.#head = commit;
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
    this.#state = { ...this.state, ownSides: { ...elsewhere, ...Object.fromEntries(sides) } };
  }

  linkTo(source: SourceLink): void {
    this.#state = { ...this.state, source };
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
}

function isSameDocument(a: Snapshot, b: Snapshot): boolean {
  return (
    a.stored.tree === b.stored.tree &&
    sameNotes(a.notes, b.notes) &&
    JSON.stringify(a.conflicts) === JSON.stringify(b.conflicts)
  );
}
