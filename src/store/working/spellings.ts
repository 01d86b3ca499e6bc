import fs from 'node:fs';
import { join } from 'node:path';
import { memoised } from '../../tql/collections.ts';
import { listFolder } from '../disk/files.ts';
import { system } from '../disk/system.ts';
import { decodeName } from '../git/ref-names.ts';
import type { Workspace } from '../workspace.ts';
import { folded } from './paths.ts';
import { stateFolder, stateIn, type TraceState } from './state.ts';

/** Whether names that differ only in case, or in the form of their accents, may lead to one file. */
export function foldsNames({ gitdir }: Workspace): boolean {
  return system.platform === 'win32' || system.platform === 'darwin' || fs.existsSync(join(gitdir, 'head'));
}

/** A folder of new tables asks this of every state file, for each of them. */
const foldedNameOf = memoised((stateFile) => folded(decodeName(stateFile.replace(/\.json$/, ''))), 100_000);

/** The traces whose names are other spellings of this one, where the system may take them for the same. */
export function otherSpellings(workspace: Workspace, name: string): TraceState[] {
  if (!foldsNames(workspace)) return [];
  const wanted = folded(name);
  // The file of a long name has a hash after `=` in place of its end.
  const isCandidate = (file: string): boolean => foldedNameOf(file) === wanted || file.includes('=');
  return listFolder(stateFolder(workspace))
    .flatMap((file) => (file.endsWith('.json') && isCandidate(file) && stateIn(workspace, file)) || [])
    .filter((state) => state.name !== name && folded(state.name) === wanted);
}
