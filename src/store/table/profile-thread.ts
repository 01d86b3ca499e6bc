import { createRequire } from 'node:module';
import type { Worker } from 'node:worker_threads';
import type { ProfilePlan } from '../../tql/profile/profile.ts';
import { builtFile } from '../disk/built.ts';
import type { ParsedChunk } from './known-chunk.ts';

export interface ProfileJob {
  bytes: Uint8Array;
  encoding: string;
  plan: ProfilePlan;
}

const MOST_WAITING = 48;
const IDLE_MS = 1000;

/** A second thread that gathers chunks' statistics. It ends by itself when it has had nothing to do for a moment. */
class ProfileThread {
  private readonly worker: Worker;
  private readonly waiting: ((parsed: ParsedChunk | undefined) => void)[] = [];
  private readonly idle = setTimeout(() => this.waiting.length === 0 && this.end(), IDLE_MS).unref();

  constructor() {
    const require = createRequire(import.meta.url);
    const threads: typeof import('node:worker_threads') = require('node:worker_threads');
    this.worker = new threads.Worker(builtFile('store/table/profile-worker.js'), { execArgv: [] });
    this.worker.on('error', () => this.end());
    this.worker.on('message', (parsed: ParsedChunk | undefined) => {
      this.waiting.shift()?.(parsed);
      this.idle.refresh();
      if (this.waiting.length === 0) this.worker.unref();
    });
  }

  offer(job: ProfileJob): Promise<ParsedChunk | undefined> | undefined {
    if (this.waiting.length >= MOST_WAITING) return undefined;
    this.worker.ref();
    this.worker.postMessage(job);
    return new Promise((done) => this.waiting.push(done));
  }

  private end(): void {
    if (running === this) running = undefined;
    for (const done of this.waiting.splice(0)) done(undefined);
    void this.worker.terminate();
  }
}

let running: ProfileThread | undefined;

/** Hands a chunk to the second thread, unless that is behind. A result of undefined means "do it yourself". */
export function offerToThread(job: ProfileJob): Promise<ParsedChunk | undefined> | undefined {
  running ??= new ProfileThread();
  return running.offer(job);
}
