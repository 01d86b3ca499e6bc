import fs from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { identityOf, inspect } from '../disk/files.ts';
import { system } from '../disk/system.ts';
import { STORE_FOLDER, type Workspace } from '../workspace.ts';
import { ownerOf } from './owner.ts';
import { fileName, rolesOf } from './paths.ts';
import { readState, writtenStates } from './state.ts';

/** As many as Linux follows. */
const MOST_LINKS = 40;

/** Where a write to a path lands, even through a link to a file that is not there. Its folder must exist. */
export function landingPlace(path: string): string {
  let place = path;
  for (let links = 0; links < MOST_LINKS; links++) {
    // No path is joined before it is resolved, since `..` after a link does not lead where the text suggests.
    const folder = system.realPath(dirname(place));
    place = join(folder, basename(place));
    if (!inspect(place)?.isSymbolicLink()) break;
    const target = fs.readlinkSync(place);
    place = isAbsolute(target) ? target : `${folder}${sep}${target}`;
  }
  return place;
}

export function isInStore(place: string): boolean {
  return place.toLowerCase().split(sep).includes(STORE_FOLDER);
}

/** The working file or the source that a write to this place would replace, or put in the place of a missing one. */
export function workingFileAt(workspace: Workspace, place: string): string | undefined {
  const inside = relative(workspace.root, place).split(sep).join('/');
  if (!inside.startsWith('../') && readState(workspace, ownerOf(workspace, inside))) return inside;
  const identity = identityOf(place);
  if (identity === undefined) return undefined;
  return writtenStates(workspace)
    .flatMap(({ name, source }) => [
      ...rolesOf(name).map((role) => fileName(name, role)),
      ...(source ? [source.file] : []),
    ])
    .find((file) => identityOf(join(workspace.root, file)) === identity);
}
