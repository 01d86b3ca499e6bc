import { createHash, randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { inspect } from '../disk/files.ts';
import { system } from '../disk/system.ts';
import { readCommit } from '../git/commit.ts';
import type { Oid } from '../git/object.ts';
import type { Home, Settings } from '../settings.ts';
import type { Workspace } from '../workspace.ts';
import { readDigest } from './digest-file.ts';

export interface Publisher {
  publisher: string;
  home: Home;
}

/** Enough for a store on a share that numbers its files afresh at each mount. */
const MOST_SIGNATURES = 20;

function hashed(...parts: unknown[]): string {
  return createHash('sha256').update(parts.join('\n')).digest('hex').slice(0, 16);
}

/** A rename keeps a folder's number and a file's time of birth, and no way of copying does. */
function signatureOf(gitdir: string): string {
  return hashed(inspect(gitdir)?.ino, inspect(join(gitdir, 'HEAD'))?.birthtimeNs);
}

function placeOf(gitdir: string): string {
  return hashed(system.hostname(), system.realPath(gitdir));
}

export function newPublisher(gitdir: string): Publisher {
  return {
    publisher: randomBytes(6).toString('hex'),
    home: { place: placeOf(gitdir), signatures: [signatureOf(gitdir)] },
  };
}

/** The name to publish under. A store that was moved, or restored to where it was, keeps its own. A copy gets another. */
export function publisherOf(gitdir: string, { publisher, home }: Settings): Publisher {
  const place = placeOf(gitdir);
  const signature = signatureOf(gitdir);
  const signatures = home?.signatures ?? [];
  if (signatures.at(-1) === signature) return { publisher, home: { place, signatures } };
  if (home && home.place !== place) return newPublisher(gitdir);
  return { publisher, home: { place, signatures: [...signatures, signature].slice(-MOST_SIGNATURES) } };
}

const SECOND_MS = 1000;
const TRAILER = 'Publisher: ';

/** The message of a digest's commit, which says what store wrote it. */
export function signedMessage({ signatures }: Home): string {
  return `publish confirmed notes\n\n${TRAILER}${signatures.at(-1)}`;
}

/** Whether the digest under this workspace's name was written by a twin, which no look at the folder can tell apart. */
export function isTwins(workspace: Workspace, digest: Oid, { signatures }: Home): boolean {
  const { objects } = workspace;
  const { message, time } = readCommit(objects, digest);
  const [, signature] = message.split(TRAILER);
  if (signature === signatures.at(-1)) return false;
  // The first release signed nothing.
  if (signature === undefined ? isYoungerThan(workspace, time) : !signatures.includes(signature)) return true;
  return readDigest(objects, digest).some(({ commit }) => !objects.has(commit));
}

/** Whether the store came to be after a time, as a copy does. A clock that was set cannot be held against the disk's. */
function isYoungerThan(workspace: Workspace, time: string): boolean {
  const born = Number(inspect(join(workspace.gitdir, 'HEAD'))?.birthtimeMs ?? 0);
  const isRealClock = Math.abs(workspace.now().getTime() - Date.now()) < SECOND_MS;
  // A commit's time is cut to the second.
  return isRealClock && born >= Date.parse(time) + SECOND_MS;
}
