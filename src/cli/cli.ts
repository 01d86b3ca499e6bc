import type { CommitResult } from '../store/operations/change.ts';
import type { Batch, Failure } from '../store/operations/failure.ts';
import { type Notice, openWorkspace, type Workspace, type WorkspaceOptions } from '../store/operations/workspace.ts';
import type { Connection } from '../sync/operations/remotes.ts';
import type { TqlError } from '../tql/errors.ts';
import { type Line, paint, type Tone, toned } from '../tui/text/line.ts';
import { clock, connection, gitAuthor, outputWidth, paletteFor } from './environment.ts';
import { ProgressLine } from './output/progress.ts';
import { commitLines } from './output/results.ts';
import { toJson, writeAll, writePaged } from './output/streams.ts';

export const EXIT = { done: 0, found: 1, failed: 2 } as const;

/** What a command runs in: the workspace, the terminal and the exit code. */
export class Cli {
  json = false;
  exitCode: number = EXIT.done;
  readonly width = outputWidth();
  opened: Workspace | undefined;
  private readonly progress = new ProgressLine();

  get workspace(): Workspace {
    this.opened ??= openWorkspace(this.workspaceOptions('.'));
    return this.opened;
  }

  /** Whether a person is there to be asked. */
  get isInteractive(): boolean {
    return !this.json && Boolean(process.stdout.isTTY && process.stdin.isTTY);
  }

  get connection(): Connection {
    return connection(this.isInteractive);
  }

  workspaceOptions(dir: string): WorkspaceOptions {
    return {
      dir,
      author: process.env.TQLSTORE_AUTHOR,
      defaultAuthor: gitAuthor,
      clock: clock(),
      onNotice: (notice) => this.notice(notice),
      onProgress: (progress) => this.progress.update(progress),
    };
  }

  /** Prints a result: the value under `--json`, and otherwise the lines. */
  print(value: unknown, lines: () => Iterable<Line>): Promise<void> {
    return this.json ? this.write([`${toJson(value, 2)}\n`]) : this.write(this.painted(lines()));
  }

  printCommit(result: CommitResult): Promise<void> {
    return this.print(result, () => commitLines([result], this.width));
  }

  page(value: () => unknown, lines: () => Iterable<Line>): Promise<void> {
    this.progress.clear();
    return this.json ? this.print(value(), lines) : writePaged(this.painted(lines()));
  }

  write(pieces: Iterable<string | Uint8Array>): Promise<void> {
    this.progress.clear();
    return writeAll(process.stdout, pieces);
  }

  /** Prints what a command over many traces did, and then names each failure. */
  async report<T>(
    { results, failures }: Batch<T>,
    lines: (results: T[]) => Iterable<Line>,
    value: unknown = results,
  ): Promise<void> {
    if (failures.length === 0 || (!this.json && results.length > 0)) await this.print(value, () => lines(results));
    const [first] = failures;
    if (first) await this.fail(first.error, { failures, results: value });
  }

  /** The one place where an error becomes output and an exit code. */
  async fail(error: TqlError, more?: { failures: Failure[]; results: unknown }): Promise<void> {
    this.exitCode = EXIT.failed;
    for (const { message, hint } of more?.failures.map((failure) => failure.error) ?? [error]) {
      this.remark('error', 'bad', message);
      if (hint) this.remark('hint', 'name', hint);
    }
    if (this.json) await this.write([`${toJson({ error, ...more }, 2)}\n`]);
  }

  /** Exits with 1 if the command found conflicts, violations or damage. */
  found(count: number): void {
    if (count > 0) this.exitCode = Math.max(this.exitCode, EXIT.found);
  }

  hint(text: string): void {
    if (!this.json) this.remark('hint', 'name', text);
  }

  notice({ level, trace, message }: Notice): void {
    const text = trace === undefined ? message : `${trace}: ${message}`;
    this.remark(level === 'info' ? 'note' : 'warning', level === 'info' ? 'dim' : 'warn', text);
  }

  async prompt(question: string): Promise<string> {
    const { createInterface } = await import('node:readline');
    const terminal = createInterface({ input: process.stdin, output: process.stdout });
    const reply = await new Promise<string>((said) => terminal.once('close', () => said('')).question(question, said));
    terminal.close();
    return reply.trim();
  }

  private remark(label: string, tone: Tone, text: string): void {
    this.progress.clear();
    const lines = text
      .split('\n')
      .map((part, index): Line => (index === 0 ? [toned(tone, `${label}: `), part] : [part]));
    process.stderr.write([...this.painted(lines, process.stderr)].join(''));
  }

  private *painted(lines: Iterable<Line>, stream: NodeJS.WriteStream = process.stdout): Generator<string> {
    const palette = paletteFor(stream);
    for (const line of lines) yield `${paint(line, palette)}\n`;
  }
}
