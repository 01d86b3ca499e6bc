import { inspect } from '../../store/disk/files.ts';
import { toTqlError } from '../../store/disk/system-errors.ts';
import type { CommitResult } from '../../store/operations/change.ts';
import { commitTargets } from '../../store/operations/commit.ts';
import type { Recording } from '../../store/operations/committer.ts';
import type { Batch, Failure } from '../../store/operations/failure.ts';
import { gcIfDue } from '../../store/operations/gc.ts';
import { filePath, isConversation, isSource, rolesOf } from '../../store/working/paths.ts';
import { noteRefusal } from '../../store/working/refusals.ts';
import { signature } from '../../store/working/stamp.ts';
import type { Workspace } from '../../store/workspace.ts';
import { groupBy } from '../../tql/collections.ts';
import { MB } from '../../tql/limits.ts';
import { errorEvent, type WatchEvent } from './events.ts';
import { Growth } from './growth.ts';

/** How long a file must stay as it is before it is read. */
const QUIET_MS = 400;
/** How long one that cannot be read, or ends inside a record, must stay so before it is taken to be finished. */
const UNREADABLE_MS = 2000;
const UNFINISHED_MS = 10_000;
const LARGE = 2 * MB;
const MOST_AT_ONCE = 40;
const PASSING = ['file_changing', 'locked'];

interface Pending {
  seen: string;
  /** When the files last changed. */
  since: number;
  timer?: NodeJS.Timeout;
}

/** One line of work. Large files have their own, so that they never hold up small ones. */
interface Lane {
  due: Set<string>;
  running?: Promise<void>;
}

/** Commits traces once their files have stopped changing, and from time to time those that never stop growing. */
export class Recorder {
  private readonly pending = new Map<string, Pending>();
  private readonly reported = new Map<string, string>();
  private readonly growth = new Map<string, Growth>();
  /** The traces that are due though their tables are still growing. */
  private readonly overdue = new Set<string>();
  private readonly lanes: [small: Lane, large: Lane] = [{ due: new Set() }, { due: new Set() }];
  private isClosed = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly holdsNew: boolean,
    private readonly emit: (event: WatchEvent) => void,
  ) {}

  /** Whether a file is in the middle of being saved. */
  get isBusy(): boolean {
    return [...this.pending.values()].some(({ since }) => Date.now() - since < QUIET_MS);
  }

  /** Call whenever one of a trace's files may have changed. */
  touch(name: string): void {
    const seen = this.look(name);
    const known = this.pending.get(name);
    if (known?.seen === seen && known.timer) return;
    clearTimeout(known?.timer);
    const growth = this.growth.get(name) ?? new Growth();
    this.growth.set(name, growth);
    const isOverdue = !isConversation(name) && !isSource(name) && growth.isDueAt(Date.now(), Number.parseInt(seen, 10));
    this.wait(
      name,
      { seen, since: known?.seen === seen ? known.since : Date.now() },
      Math.max(QUIET_MS, growth.quietMs),
    );
    if (!isOverdue) return;
    this.overdue.add(name);
    this.enqueue(name, seen);
  }

  /** Finishes the commits under way, and starts no more. */
  async close(): Promise<void> {
    this.isClosed = true;
    for (const { timer } of this.pending.values()) clearTimeout(timer);
    await Promise.all(this.lanes.map(({ running }) => running));
  }

  private look(name: string): string {
    try {
      return rolesOf(name)
        .map((role) => signature(inspect(filePath(this.workspace, name, role))))
        .join();
    } catch (error) {
      return toTqlError(error).message;
    }
  }

  private wait(name: string, pending: Pending, delay: number): void {
    if (this.isClosed) return;
    this.pending.set(name, { ...pending, timer: setTimeout(() => this.settle(name, pending), delay) });
  }

  private settle(name: string, { seen, since }: Pending): void {
    this.pending.set(name, { seen, since });
    if (this.look(name) !== seen) {
      this.touch(name);
    } else if (seen.startsWith(',') || seen === '') {
      // A deleted file loses nothing, and if it was moved, that is noticed where it arrives.
      this.pending.delete(name);
      this.reported.delete(name);
      this.growth.delete(name);
    } else {
      this.overdue.delete(name);
      this.enqueue(name, seen);
    }
  }

  private enqueue(name: string, seen: string): void {
    const lane = this.lanes[Number.parseInt(seen, 10) > LARGE ? 1 : 0];
    lane.due.add(name);
    lane.running ??= this.drain(lane).finally(() => {
      lane.running = undefined;
    });
  }

  private async drain(lane: Lane): Promise<void> {
    while (lane.due.size > 0 && !this.isClosed) {
      const taken = [...lane.due].slice(0, lane === this.lanes[0] ? MOST_AT_ONCE : 1);
      for (const name of taken) lane.due.delete(name);
      const isPatient = (name: string): boolean => this.stillFor(name) < UNFINISHED_MS;
      const growing = taken.filter((name) => this.overdue.delete(name));
      const still = taken.filter((name) => !growing.includes(name));
      try {
        for (const [whole, names] of groupBy(still, isPatient)) await this.record(names, whole);
        for (const name of growing) await this.recordGrowing(name);
        if (lane.due.size === 0) await gcIfDue(this.workspace);
      } catch (error) {
        this.emit(errorEvent(null, toTqlError(error)));
      }
    }
  }

  private stillFor(name: string): number {
    return Date.now() - (this.pending.get(name)?.since ?? 0);
  }

  private async record(names: string[], whole: boolean): Promise<void> {
    const isStill = (name: string): boolean => {
      const pending = this.pending.get(name);
      if (pending && !pending.timer && pending.seen !== this.look(name)) this.touch(name);
      return !this.isClosed && pending !== undefined && !this.pending.get(name)?.timer;
    };
    // A file can start changing again while it waits its turn, so each is looked at just before it is read.
    const { results, failures } = await this.commit(names, { whole, isReady: isStill });
    for (const { trace } of results) this.growth.get(trace)?.recorded(Date.now());
    for (const failure of failures) this.retryOrReport(failure);
    for (const name of names)
      if (!this.pending.get(name)?.timer && !this.lanes.some(({ due }) => due.has(name))) this.pending.delete(name);
  }

  /** Whatever passes by itself needs no retry here, since the file is due again when it stops or has grown for longer. */
  private async recordGrowing(name: string): Promise<void> {
    const growing = { mayBeShorter: this.growth.get(name)?.mayBeShorter ?? false };
    const { failures } = await this.commit([name], { growing, isReady: () => !this.isClosed });
    for (const failure of failures) if (!PASSING.includes(failure.error.code)) this.report(failure);
  }

  private async commit(names: string[], recording: Recording): Promise<Batch<CommitResult>> {
    const batch = await commitTargets(
      this.workspace,
      names.map((name) => ({ name, isNamed: false })),
      {
        ...recording,
        holdsNew: this.holdsNew,
        onCommit: ({ trace, document, commit, message }) =>
          this.emit({ event: 'committed', trace, document, commit, message }),
      },
    );
    const readSources = names.filter((name) => isSource(name) && !batch.failures.some(({ trace }) => trace === name));
    for (const name of [...batch.results.map(({ trace }) => trace), ...readSources]) this.reported.delete(name);
    return batch;
  }

  private retryOrReport({ trace, error }: Failure): void {
    const pending = this.pending.get(trace);
    if (!pending || pending.timer) return;
    const isPassing = PASSING.includes(error.code) || this.stillFor(trace) < UNREADABLE_MS;
    if (isPassing || error.code === 'file_system') this.wait(trace, pending, isPassing ? 2 * QUIET_MS : UNFINISHED_MS);
    if (!isPassing) this.report({ trace, error });
  }

  private report({ trace, error }: Failure): void {
    noteRefusal(this.workspace, trace, error);
    if (this.reported.get(trace) !== error.message) this.emit(errorEvent(trace, error));
    this.reported.set(trace, error.message);
  }
}
