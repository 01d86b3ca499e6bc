import fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { TqlError } from '../../tql/errors.ts';
import { moveDurably, removeFile, replaceFile, withFile } from '../disk/files.ts';
import { ageOf, createExclusively } from '../disk/lock.ts';
import type { Oid } from './object.ts';
import type { Refs } from './refs.ts';

/** Git holds a ref's lock for milliseconds, and our own writers exclude each other, so an older one is a leftover. */
const ABANDONED_MS = 1500;

/** Stands for whatever a ref names now, even if that cannot be read. */
export const ANY_TARGET = Symbol('any target');

export interface RefMove {
  ref: string;
  /** What the ref must still name. Undefined means that it must not exist. */
  from: Oid | undefined | typeof ANY_TARGET;
  to: Oid;
}

/** Moves a ref by compare-and-swap, under git's own `.lock` convention. */
export async function moveRef(refs: Refs, { ref, from, to }: RefMove): Promise<void> {
  const path = join(refs.gitdir, ref);
  const lock = `${path}.lock`;
  while (!createExclusively(lock, `${to}\n`)) {
    if (ageOf(lock) > ABANDONED_MS) removeFile(lock);
    else await sleep(20);
  }
  try {
    if (from !== ANY_TARGET && refs.read(ref) !== from)
      throw new TqlError('locked', `another program moved ${ref} meanwhile`, 'try again');
    withFile(lock, 'r+', fs.fsyncSync);
  } catch (error) {
    removeFile(lock);
    throw error;
  }
  moveDurably(lock, path);
}

export function removeRefs(refs: Refs, names: readonly string[]): void {
  const { gitdir } = refs;
  if (names.some((ref) => refs.packed().has(ref))) {
    const kept = [...refs.packed()].filter(([ref]) => !names.includes(ref));
    replaceFile(gitdir, join(gitdir, 'packed-refs'), kept.map(([ref, oid]) => `${oid} ${ref}\n`).join(''));
  }
  for (const ref of names) removeFile(join(gitdir, ref));
}
