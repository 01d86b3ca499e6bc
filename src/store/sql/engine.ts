import { type ChildProcess, fork } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TqlError } from '../../tql/errors.ts';
import { LIMITS, MB } from '../../tql/limits.ts';
import { outOfMemory, Refusal } from '../../tql/sql/errors.ts';
import type { Row } from '../../tql/sql/results.ts';
import { quoteText } from '../../tql/wording.ts';
import { builtFile } from '../disk/built.ts';
import { cachePath } from '../disk/cache.ts';
import { temporaryPath } from '../disk/files.ts';

/** The first message. */
export interface Setup {
  scratch: string;
  mostBytes: number;
  options: Record<string, string>;
}

/** Every column of a request for `rows` is text. */
export interface Request {
  kind: 'run' | 'describe' | 'rows';
  sql: string;
}

export interface Description {
  columns: string[];
  types: string[];
}

export type Reply =
  | ({ kind: 'done' } & Description)
  | { kind: 'rows'; rows: Row[] }
  | { kind: 'refused'; report: string }
  | { kind: 'missing' | 'exhausted' };

export const CACHE_FOLDER = 'sql';

/** A store that cannot be written can still be queried. */
function scratchFolder(gitdir: string): string {
  try {
    const path = temporaryPath(gitdir);
    fs.mkdirSync(path);
    return path;
  } catch {
    return fs.mkdtempSync(join(tmpdir(), 'tqlstore-'));
  }
}

function notInstalled(): TqlError {
  const hint =
    'install tqlstore again without --omit=optional, or run `npm install @duckdb/node-api@1.5.6-r.1` beside it';
  return new TqlError('not_installed', 'SQL needs DuckDB, which is not installed or does not run on this system', hint);
}

/** A DuckDB that sees no network, no extension, and no file but the extracts that are made for it. One request at a time. */
export class Engine {
  readonly scratch: string;
  private readonly child: ChildProcess;
  private readonly ended: Promise<unknown>;
  private listener: ((reply: Reply | Error) => void) | undefined;
  private failure: Error | undefined;

  constructor(readonly gitdir: string) {
    this.scratch = scratchFolder(gitdir);
    const options = {
      autoinstall_known_extensions: 'false',
      autoload_known_extensions: 'false',
      allow_persistent_secrets: 'false',
      memory_limit: `${LIMITS.queryBytes / 2 / MB}MiB`,
      temp_directory: join(this.scratch, 'spill'),
      max_temp_directory_size: `${LIMITS.spilledBytes / MB}MiB`,
    };
    const setup: Setup = { scratch: this.scratch, mostBytes: LIMITS.queryBytes, options };
    this.child = fork(builtFile('store/sql/engine-process.js'), {
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.child.send(setup, () => {});
    this.child.on('message', (reply: Reply) => {
      if (reply.kind === 'missing') this.stop(notInstalled());
      else if (reply.kind === 'exhausted') this.stop(outOfMemory());
      else this.listener?.(reply);
    });
    this.ended = new Promise((ended) => this.child.on('close', ended).on('error', ended)).then(() =>
      this.stop(
        new TqlError(
          'stopped',
          'DuckDB ended in the middle of the query',
          'it may have run out of memory; try a smaller one',
        ),
      ),
    );
  }

  /** Shuts it off from everything else, for good. */
  async confine(): Promise<void> {
    const folders = [this.scratch, cachePath(this.gitdir, CACHE_FOLDER)].map(quoteText);
    await this.run(`SET errors_as_json = true; SET allowed_directories = [${folders}]; SET enable_external_access = false;
      SET allowed_configs = ['TimeZone', 'threads', 'disabled_optimizers']; SET lock_configuration = true`);
  }

  async run(sql: string): Promise<void> {
    await this.request({ kind: 'run', sql });
  }

  describe(sql: string): Promise<Description> {
    return this.request({ kind: 'describe', sql });
  }

  /** `watch` sees the rows as they arrive, and stops the engine if it throws. */
  async rows(sql: string, watch: (rows: Row[]) => void = () => {}): Promise<Row[]> {
    const all: Row[] = [];
    await this.request({ kind: 'rows', sql }, (rows) => {
      watch(rows);
      all.push(...rows);
    });
    return all;
  }

  /** Throws once it has been stopped. */
  check(): void {
    if (this.failure) throw this.failure;
  }

  stop(reason: Error): void {
    this.failure ??= reason;
    this.child.kill('SIGKILL');
    this.listener?.(this.failure);
  }

  async close(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.ended;
    fs.rmSync(this.scratch, { recursive: true, force: true, maxRetries: 5 });
  }

  private request(request: Request, take?: (rows: Row[]) => void): Promise<Description> {
    return new Promise((resolve, reject) => {
      this.check();
      this.listener = (reply) => {
        try {
          if (reply instanceof Error) reject(reply);
          else if (reply.kind === 'done') resolve(reply);
          else if (reply.kind === 'refused') reject(new Refusal(reply.report));
          else if (reply.kind === 'rows' && !this.failure) take?.(reply.rows);
        } catch (error) {
          this.stop(error as Error);
        }
      };
      // If it cannot be sent, the process has ended, and that is reported.
      this.child.send(request, () => {});
    });
  }
}
