import { toTqlError } from '../../store/disk/system-errors.ts';
import type { Failure } from '../../store/operations/failure.ts';
import type { TqlError } from '../../tql/errors.ts';
import { Busy } from '../transport/transport.ts';
import { errorEvent, type WatchEvent } from './events.ts';

/** The wait doubles while a remote is away, up to 8 intervals or five minutes, whichever is less. */
const MOST_DOUBLINGS = 3;
const LONGEST_WAIT_SECONDS = 300;
/** A host that asks for a longer pause is tried again after this one. */
const LONGEST_PAUSE_SECONDS = 3600;
const BUSY_RETRY_MS = 250;
const MOST_BUSY_RETRIES = 20;

/** Pulls and pushes once, and returns what failed. `wasAway` says that the round before could not reach the remote. */
export type SyncRound = (wasAway: boolean) => Promise<Failure[]>;

/** Runs a round with one remote at intervals. */
export class Syncer {
  private timer: NodeJS.Timeout | undefined;
  private running: Promise<void> | undefined;
  private misses = 0;
  private reported = new Set<string>();
  private isClosed = false;

  constructor(
    private readonly seconds: number,
    private readonly round: SyncRound,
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
    const { seconds } = this;
    let pause = 0;
    try {
      this.report(await this.round(this.misses > 0));
      this.misses = 0;
    } catch (error) {
      this.report([{ trace: null, error: toTqlError(error) }]);
      this.misses++;
      if (error instanceof Busy) pause = Math.min(error.seconds ?? 0, LONGEST_PAUSE_SECONDS);
    }
    const wait = Math.min(
      seconds * 2 ** Math.min(this.misses, MOST_DOUBLINGS),
      Math.max(seconds, LONGEST_WAIT_SECONDS),
    );
    // Jitter keeps a team's daemons from arriving in step, and colliding every time.
    this.schedule((pause + wait * (0.8 + 0.4 * Math.random())) * 1000);
  }

  /** A failure that lasts is reported once. */
  private report(failures: { trace: string | null; error: TqlError }[]): void {
    for (const { trace, error } of failures) if (!this.reported.has(error.message)) this.emit(errorEvent(trace, error));
    this.reported = new Set(failures.map(({ error }) => error.message));
  }
}
