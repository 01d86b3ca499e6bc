import { join } from 'node:path';
import { isRecord, parseJson } from '../tql/collections.ts';
import { TqlError } from '../tql/errors.ts';
import { readText, replaceFile } from './disk/files.ts';
import { withLock } from './disk/lock.ts';

/** The version of the store's layout and of a digest. Each trace's manifest has its own. */
export const FORMAT_VERSION = 1;

/** A git repository that traces are pushed to and pulled from. */
export interface Remote {
  name: string;
  url: string;
  /** Whether it is sent published digests only, and never a table. */
  memoryOnly: boolean;
  /** Whether the user has been told that pushing sends table rows. */
  warned?: boolean;
  /** Set by a clone of named traces: others are fetched only when they are named. */
  partial?: boolean;
  /** Set once it need not be marked as memory only: it has been, or that was learned from it, or it holds tables. */
  announced?: boolean;
  /** The marks of purged histories that it had when it was last reached. */
  purged?: string[];
  /** Its commits that continue a purged history, so that they are not downloaded again. */
  refused?: string[];
}

/** A trace that was purged here. */
export interface Purge {
  name: string;
  id: string;
  /** None, if it was taken off this machine alone. */
  marks: string[];
  /** The size and a hash of each working file that it left. */
  left?: string[];
  unfinished?: {
    /** Whether this store may still hold some of it. */
    here: boolean;
    remotes: string[];
    /** The start of each of its commits' ids, by which a digest's entry is known to describe it. */
    commits: string[];
  };
}

/** Where the publisher's name was last used, by which a copy of the workspace knows that it is one. */
export interface Home {
  place: string;
  /** The signatures that the store has had there, newest last. */
  signatures: string[];
}

/** `settings.json` in the store. */
export interface Settings {
  formatVersion: number;
  /** Names this workspace's digest on a remote. */
  publisher: string;
  home?: Home;
  author?: string;
  recall?: boolean;
  remotes: Remote[];
  purges?: Purge[];
}

export function checkFormat(what: string, version: unknown, newest = FORMAT_VERSION): void {
  if (typeof version === 'number' && version > newest) {
    const message = `${what} has format version ${version}, and this tqlstore reads up to ${newest}`;
    throw new TqlError('newer_format', message, 'upgrade tqlstore; nothing was changed');
  }
}

export function settingsPath(gitdir: string): string {
  return join(gitdir, 'settings.json');
}

export function readSettings(gitdir: string): Settings {
  const value = parseJson(readText(settingsPath(gitdir)));
  if (isRecord(value)) checkFormat('the store', value.formatVersion);
  if (!isRecord(value) || !Array.isArray(value.remotes)) {
    throw new TqlError(
      'damaged',
      `${settingsPath(gitdir)} is missing or damaged`,
      'mend it, or remove it and run `tqlstore init`; no history is lost',
    );
  }
  return value as unknown as Settings;
}

export function writeSettings(gitdir: string, settings: Settings): void {
  replaceFile(gitdir, settingsPath(gitdir), `${JSON.stringify(settings, null, 2)}\n`);
}

export function updateSettings(gitdir: string, change: (settings: Settings) => Settings): Promise<void> {
  return withLock(gitdir, 'settings', async () => writeSettings(gitdir, change(readSettings(gitdir))));
}

export function changeRemote(gitdir: string, name: string, change: Partial<Remote>): Promise<void> {
  return updateSettings(gitdir, (settings) => ({
    ...settings,
    remotes: settings.remotes.map((remote) => (remote.name === name ? { ...remote, ...change } : remote)),
  }));
}
