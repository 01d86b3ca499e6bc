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
}

/** `settings.json` in the store. */
export interface Settings {
  formatVersion: number;
  /** Names this workspace's digest on a remote. */
  publisher: string;
  author?: string;
  recall?: boolean;
  remotes: Remote[];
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
