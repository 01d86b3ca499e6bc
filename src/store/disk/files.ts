import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { MB } from '../../tql/limits.ts';
import { pidExists } from './process.ts';
import { isMissing, systemCode } from './system-errors.ts';

const FLUSH_EVERY = 16 * MB;

let temporaries = 0;

/** A path in the store's `tmp` folder. It starts with the process id, by which `gc` knows a leftover. */
export function temporaryPath(gitdir: string): string {
  makeFolder(join(gitdir, 'tmp'));
  return join(gitdir, 'tmp', `${process.pid}-${Date.now().toString(36)}-${temporaries++}`);
}

/** Removes what processes that have ended left in the store's `tmp` folder. */
export function removeLeftovers(gitdir: string): void {
  for (const name of listFolder(join(gitdir, 'tmp'))) {
    if (!pidExists(Number.parseInt(name, 10))) fs.rmSync(join(gitdir, 'tmp', name), { recursive: true, force: true });
  }
}

function unlessMissing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

export function readText(path: string): string | undefined {
  return unlessMissing(() => fs.readFileSync(path, 'utf8'));
}

export function listFolder(path: string): string[] {
  return unlessMissing(() => fs.readdirSync(path)) ?? [];
}

/** The path itself, not what a link leads to. */
export function inspect(path: string): fs.BigIntStats | undefined {
  return unlessMissing(() => fs.lstatSync(path, { bigint: true, throwIfNoEntry: false }));
}

/** What is equal for all names of one regular file: links of either kind, and other cases where case is ignored. */
export function identityOf(file: string | number): string | undefined {
  try {
    const stats = typeof file === 'number' ? fs.fstatSync(file, { bigint: true }) : fs.statSync(file, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    // What cannot be reached cannot be overwritten either.
    return undefined;
  }
}

export function removeFile(path: string): void {
  unlessMissing(() => fs.unlinkSync(path));
}

export function withFile<T>(path: string, flags: string, work: (fd: number) => T): T {
  const fd = fs.openSync(path, flags);
  try {
    return work(fd);
  } finally {
    fs.closeSync(fd);
  }
}

/** Up to `length` bytes at a position; fewer at the end of the file. */
export function readAt(fd: number, position: number, length: number, bytes = Buffer.allocUnsafe(length)): Buffer {
  let filled = 0;
  for (let read = 1; read > 0 && filled < length; filled += read)
    read = fs.readSync(fd, bytes, filled, length - filled, position + filled);
  return bytes.subarray(0, filled);
}

export function startOfFile(path: string, length: number): Buffer {
  return withFile(path, 'r', (fd) => readAt(fd, 0, length));
}

/** Makes a folder's entries survive a power cut, on the systems that can. */
export function syncFolder(path: string): void {
  try {
    withFile(path, 'r', fs.fsyncSync);
  } catch (error) {
    if (!['EISDIR', 'EINVAL', 'EPERM', 'ENOTSUP'].includes(systemCode(error) ?? '')) throw error;
  }
}

export function makeFolder(path: string): void {
  if (fs.existsSync(path)) return;
  makeFolder(dirname(path));
  fs.mkdirSync(path, { recursive: true });
  syncFolder(dirname(path));
}

/**
 * Starts flushing a file in the background, so that the disk works while more is written. It has a descriptor of its
 * own, which leaves any failure for the writer's own flush to report.
 */
function startFlush(path: string): void {
  const fd = fs.openSync(path, 'r+');
  fs.fdatasync(fd, () => fs.close(fd, () => {}));
}

/** Writes a new file through to the disk, and leaves none behind if that fails. */
export function writeDurably(path: string, pieces: Iterable<Uint8Array | string>): void {
  try {
    withFile(path, 'w', (fd) => {
      let unflushed = 0;
      for (const piece of pieces) {
        fs.writeFileSync(fd, piece);
        unflushed += piece.length;
        if (unflushed < FLUSH_EVERY) continue;
        startFlush(path);
        unflushed = 0;
      }
      fs.fsyncSync(fd);
    });
  } catch (error) {
    removeFile(path);
    throw error;
  }
}

export function moveDurably(from: string, to: string): void {
  makeFolder(dirname(to));
  fs.renameSync(from, to);
  syncFolder(dirname(to));
}

/** After a crash at any point, the file is wholly old or wholly new. */
export function replaceFile(gitdir: string, path: string, data: Uint8Array | string): void {
  const temporary = temporaryPath(gitdir);
  writeDurably(temporary, [data]);
  moveDurably(temporary, path);
}
