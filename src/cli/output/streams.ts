import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Writable } from 'node:stream';

type Pieces = Iterable<string | Uint8Array>;

const BLOCK = 64 * 1024;

/** Writes in blocks, and waits for a slow reader, so that a large output needs no memory. */
export async function writeAll(stream: Writable, pieces: Pieces): Promise<void> {
  let text = '';
  const send = async (data: string | Uint8Array): Promise<void> => {
    if (data.length > 0 && !stream.write(data)) await once(stream, 'drain');
  };
  for (const piece of pieces) {
    if (typeof piece === 'string') text += piece;
    if (typeof piece === 'string' && text.length < BLOCK) continue;
    await send(text);
    text = '';
    if (typeof piece !== 'string') await send(piece);
  }
  await send(text);
}

/** Sends lines through a pager if there are more than the terminal holds. */
export async function writePaged(lines: IterableIterator<string>): Promise<void> {
  const { stdout, env } = process;
  const first: string[] = [];
  for (let next = lines.next(); !next.done; next = lines.next())
    if (first.push(next.value) >= (stdout.rows || 0)) break;
  const all = (function* () {
    yield* first;
    yield* lines;
  })();
  const program = env.PAGER ?? 'less';
  if (!stdout.isTTY || first.length < stdout.rows || program === '') return writeAll(stdout, all);

  // PAGER is the user's own command line. `cat` takes over if it names nothing that is installed.
  const line =
    process.platform === 'win32'
      ? (env.PAGER ?? 'more')
      : `if command -v ${program.split(' ')[0]} >/dev/null; then ${program}; else cat; fi`;
  const pager = spawn(line, { shell: true, stdio: ['pipe', 'inherit', 'inherit'], env: { LESS: 'FRX', ...env } });
  const closed = once(pager, 'close');
  process.on('SIGINT', () => {});
  // Quitting the pager early closes the pipe, which is no failure.
  pager.stdin.on('error', () => {});
  await Promise.race([writeAll(pager.stdin, all).catch(() => {}), closed]);
  pager.stdin.end();
  await closed;
}

/** JSON in which no character can steer a terminal. */
export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(
    /[\x7f-\x9f]/g,
    (character) => `\\u00${character.charCodeAt(0).toString(16)}`,
  );
}

/** A JSON array, one item a line, that is never whole in memory. */
export function* jsonArray(items: Iterable<unknown>): Generator<string> {
  let separator = '[\n';
  for (const item of items) {
    yield `${separator}  ${toJson(item)}`;
    separator = ',\n';
  }
  yield separator === '[\n' ? '[]\n' : '\n]\n';
}
