import { type Failure, toTqlError } from '../../store/disk/failure.ts';
import type { Workspace } from '../../store/workspace.ts';
import { sum, unique } from '../../tql/collections.ts';
import type { TqlError } from '../../tql/errors.ts';
import { describeHeld, type PushOptions } from '../remote/push.ts';
import { exchange } from '../remote/sync.ts';
import { errorEvent, type WatchEvent } from './events.ts';

/** The wait doubles while a remote is away, up to 8 intervals or five minutes, whichever is less. */
const MOST_DOUBLINGS = 3;
const LONGEST_WAIT_SECONDS = 300;
const BUSY_RETRY_MS = 250;
const MOST_BUSY_RETRIES = 20;

/** Pulls and pushes one remote at intervals. */
export class Syncer {
  private timer: NodeJS.Timeout | undefined;
  private running: Promise<void> | undefined;
  private misses = 0;
  private reported = new Set<string>();
  private held = '';
  private isClosed = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly options: PushOptions & { remote: string; seconds: number },
    /** Whether a file is being saved, in which case a pull would commit half of it. */
    private readonly isBusy: () => boolean,
    private readonly emit: (event: WatchEvent) => void,
  ) {
    this.schedule(0);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await this.running;
  }

  private schedule(delay: number, retries = 0): void {
    if (this.isClosed) return;
    this.timer = setTimeout(() => {
      if (this.isBusy() && retries < MOST_BUSY_RETRIES) this.schedule(BUSY_RETRY_MS, retries + 1);
      else this.running = this.run();
    }, delay);
  }

  private async run(): Promise<void> {
    const { seconds } = this.options;
    try {
      this.report(await this.exchange());
      this.misses = 0;
    } catch (error) {
      this.report([{ trace: null, error: toTqlError(error) }]);
      this.misses++;
    }
    const wait = Math.min(
      seconds * 2 ** Math.min(this.misses, MOST_DOUBLINGS),
      Math.max(seconds, LONGEST_WAIT_SECONDS),
    );
    // Jitter keeps a team's daemons from arriving in step, and colliding every time.
    this.schedule(wait * 1000 * (0.8 + 0.4 * Math.random()));
  }

  private async exchange(): Promise<Failure[]> {
    const { remote } = this.options;
    const { pulled, pushed, held, published, failures } = await exchange(this.workspace, {
      ...this.options,
      unattended: true,
    });
    for (const trace of unique([...pulled, ...pushed].map((result) => result.trace))) {
      const documents = (results: { trace: string; documents: number }[]): number =>
        sum(results.filter((result) => result.trace === trace).map((result) => result.documents));
      const conflicts = pulled.findLast((result) => result.trace === trace && !result.branch)?.conflicts.length ?? 0;
      this.emit({ event: 'synced', trace, remote, pulled: documents(pulled), pushed: documents(pushed), conflicts });
    }
    if (published || this.misses > 0)
      this.emit({ event: 'synced', trace: null, remote, pulled: 0, pushed: Number(published), conflicts: 0 });
    if (held.length > 0 && held.join() !== this.held) this.workspace.notify('info', undefined, describeHeld(held));
    this.held = held.join();
    return failures.filter(({ error }) => error.code !== 'file_changing');
  }

  /** A failure that lasts is reported once. */
  private report(failures: { trace: string | null; error: TqlError }[]): void {
    for (const { trace, error } of failures) if (!this.reported.has(error.message)) this.emit(errorEvent(trace, error));
    this.reported = new Set(failures.map(({ error }) => error.message));
  }
}
