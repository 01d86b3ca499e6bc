import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { TqlError } from '../../tql/errors.ts';
import { inspect, listFolder, makeFolder, readText, removeFile } from './files.ts';
import { isRunningHere, ownMark, parseMark } from './process.ts';
import { systemCode } from './system-errors.ts';

const PATIENCE_MS = 120_000;
/** A lock file is filled in the instant after it is made, so one that stays empty was left by a crash. */
const UNSIGNED_MS = 1000;
/** Whether a process on another machine is alive cannot be asked, only outwaited. */
const FOREIGN_MS = 15 * 60_000;
/** The lock that excludes all other work. */
const WHOLE_STORE = 'store';

export function ageOf(path: string): number {
  return Math.abs(Date.now() - Number(inspect(path)?.mtimeMs ?? Date.now()));
}

export function createExclusively(path: string, content: string): boolean {
  makeFolder(dirname(path));
  try {
    fs.writeFileSync(path, content, { flag: 'wx' });
    return true;
  } catch (error) {
    if (systemCode(error) === 'EEXIST') return false;
    if (systemCode(error) === 'ENOSPC') removeFile(path);
    throw error;
  }
}

function isAbandoned(path: string): boolean {
  const text = readText(path);
  if (text === undefined) return false;
  const holder = parseMark(text);
  if (!holder) return ageOf(path) > UNSIGNED_MS;
  const isGone = holder.host === ownMark().host ? !isRunningHere(holder) : ageOf(path) > FOREIGN_MS;
  // The holder may have finished normally since the file was read, and the lock may be someone else's by now.
  return isGone && readText(path) === text;
}

function claim(gitdir: string, name: string): (() => void) | undefined {
  const path = join(gitdir, 'locks', name);
  const take = (): boolean => createExclusively(path, JSON.stringify(ownMark()));
  if (!take()) {
    // Breaking is itself locked, or two processes could both break the lock and one remove the other's new one.
    const releaseBreaker = isAbandoned(path) ? claim(gitdir, `${name}~`) : undefined;
    if (!releaseBreaker) return undefined;
    if (isAbandoned(path)) removeFile(path);
    releaseBreaker();
    if (!take()) return undefined;
  }
  return () => removeFile(path);
}

/** The locks that cannot be held along with one. A daemon's lasts as long as it runs, and stands for no work. */
function rivalsOf(gitdir: string, name: string): string[] {
  const isWork = (lock: string): boolean => !/\.pid$|~$/.test(lock) && lock !== WHOLE_STORE;
  const rivals = name === WHOLE_STORE ? listFolder(join(gitdir, 'locks')).filter(isWork) : [];
  return (isWork(name) ? [WHOLE_STORE] : rivals).filter((rival) => {
    const path = join(gitdir, 'locks', rival);
    return !isAbandoned(path) && fs.existsSync(path);
  });
}

/** Takes a lock if it is free or its holder is dead, and returns the way to release it. */
export function tryLock(gitdir: string, name: string): (() => void) | undefined {
  const release = claim(gitdir, name);
  // Each side claims before it looks, so at least one sees the other. Neither waits while it holds its claim.
  if (!release || rivalsOf(gitdir, name).length === 0) return release;
  release();
  return undefined;
}

export async function withLock<T>(gitdir: string, name: string, work: () => Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  let release = tryLock(gitdir, name);
  for (; !release; release = tryLock(gitdir, name)) {
    if (Date.now() > deadline) {
      const [taken = name] = rivalsOf(gitdir, name);
      const holder = parseMark(readText(join(gitdir, 'locks', taken)) ?? '');
      throw new TqlError(
        'locked',
        `process ${holder?.pid} on ${holder?.host} is still working on this`,
        'wait for it, or stop it',
      );
    }
    await sleep(5 + Math.random() * 30);
  }
  try {
    return await work();
  } finally {
    release();
  }
}

/** Runs `work` while no other lock is held. It must take none itself, and its caller must hold none. */
export function withWholeStore<T>(gitdir: string, work: () => Promise<T>): Promise<T> {
  return withLock(gitdir, WHOLE_STORE, work);
}
