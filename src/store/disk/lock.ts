import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { TqlError } from '../../tql/errors.ts';
import { inspect, listFolder, makeFolder, readText, removeFile } from './files.ts';
import { leaveWitness, ownMark, type ProcessMark, parseMark, type Standing, standingOf } from './process.ts';
import { systemCode } from './system-errors.ts';

const PATIENCE_MS = 120_000;
/** A lock file is filled in the instant after it is made, so one that stays empty was left by a crash. */
const UNSIGNED_MS = 1000;
/** A holder on another machine, or one that nothing here can tell from a later process, can only be outwaited. */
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

export function lockPath(gitdir: string, name: string): string {
  return join(gitdir, 'locks', name);
}

/** Who a lock names, and what has become of them. */
export function holderOf(path: string, text = readText(path)): (ProcessMark & { standing: Standing }) | undefined {
  const mark = parseMark(text ?? '');
  if (!mark) return undefined;
  const standing = standingOf(mark, dirname(path));
  return { ...mark, standing: standing !== 'running' && ageOf(path) > FOREIGN_MS ? 'gone' : standing };
}

function isAbandoned(path: string): boolean {
  const text = readText(path);
  if (text === undefined) return false;
  const holder = holderOf(path, text);
  if (!holder) return ageOf(path) > UNSIGNED_MS;
  // The holder may have finished normally since the file was read, and the lock may be someone else's by now.
  return holder.standing === 'gone' && readText(path) === text;
}

function take(path: string): (() => void) | undefined {
  makeFolder(dirname(path));
  const witness = leaveWitness(dirname(path));
  let isTaken = false;
  try {
    isTaken = createExclusively(path, JSON.stringify({ ...ownMark(), witness: witness?.name }));
  } finally {
    if (!isTaken) witness?.remove();
  }
  const release = (): void => {
    removeFile(path);
    witness?.remove();
  };
  return isTaken ? release : undefined;
}

function removeAbandoned(path: string): void {
  const witness = parseMark(readText(path) ?? '')?.witness;
  if (!isAbandoned(path)) return;
  removeFile(path);
  if (witness) removeFile(join(dirname(path), witness));
}

function claim(gitdir: string, name: string): (() => void) | undefined {
  const path = lockPath(gitdir, name);
  const release = take(path);
  if (release) return release;
  // Breaking is itself locked, or two processes could both break the lock and one remove the other's new one.
  const releaseBreaker = isAbandoned(path) ? claim(gitdir, `${name}~`) : undefined;
  if (!releaseBreaker) return undefined;
  try {
    removeAbandoned(path);
  } finally {
    releaseBreaker();
  }
  return take(path);
}

/** The locks that cannot be held along with one. A daemon's lasts as long as it runs, and stands for no work. */
function rivalsOf(gitdir: string, name: string): string[] {
  const isWork = (lock: string): boolean => !/\.pid$|~$/.test(lock) && lock !== WHOLE_STORE;
  const rivals = name === WHOLE_STORE ? listFolder(join(gitdir, 'locks')).filter(isWork) : [];
  return (isWork(name) ? [WHOLE_STORE] : rivals).filter((rival) => {
    const path = lockPath(gitdir, rival);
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
      const holder = holderOf(lockPath(gitdir, taken));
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
