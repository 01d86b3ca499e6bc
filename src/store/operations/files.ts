import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { TqlError } from '../../tql/errors.ts';
import { identityOf, inspect, moveDurably, removeFile, withFile, writeDurably } from '../disk/files.ts';
import { checkFitsInMemory } from '../history/snapshot.ts';
import { isInStore, landingPlace, workingFileAt } from '../working/output.ts';
import { isSource } from '../working/paths.ts';
import { STORE_FOLDER, type Workspace } from '../workspace.ts';
import { openWorkspace } from './workspace.ts';

const STANDARD_INPUT = 0;

/** The bytes of a file, or of `standardInput` for `-`. */
export async function readInput(path: string, standardInput: () => AsyncIterable<Buffer>): Promise<Buffer> {
  if (path !== '-' && fs.statSync(path).isFile()) {
    checkFitsInMemory(fs.statSync(path).size, path);
    return fs.readFileSync(path);
  }
  const bounded = async function* (): AsyncGenerator<Buffer> {
    let size = 0;
    for await (const piece of path === '-' ? standardInput() : fs.createReadStream(path)) {
      size += piece.length;
      checkFitsInMemory(size, 'the input');
      yield piece;
    }
  };
  return buffer(bounded());
}

/** The workspaces that a command could harm: the one that it runs in, and any around the file that it writes. */
function* workspacesAround(...folders: string[]): Generator<Workspace> {
  for (const folder of folders) {
    for (let dir = folder, last = ''; dir !== last; last = dir, dir = dirname(dir))
      if (fs.existsSync(join(dir, STORE_FOLDER, 'work'))) yield openWorkspace({ dir });
  }
}

function refuseToOverwrite(path: string, inputs: readonly string[]): void {
  const identity = identityOf(path);
  const input = inputs.find((file) => identity && identityOf(file === '-' ? STANDARD_INPUT : file) === identity);
  if (input !== undefined)
    throw new TqlError('usage', `writing ${path} would overwrite the input`, 'name another file');
  if (!identity && fs.existsSync(path)) return;
  const place = landingPlace(path);
  if (isInStore(place)) throw new TqlError('unsafe_path', `${path} is inside a store`, 'name a file elsewhere');
  for (const workspace of workspacesAround(dirname(place), process.cwd())) {
    const file = workingFileAt(workspace, place);
    if (file === undefined) continue;
    if (isSource(file))
      throw new TqlError('exists', `${path} is a source, which is never written`, 'write to another file');
    throw new TqlError(
      'exists',
      `${path} is ${file === path ? 'a working file' : `the working file ${file}`}, and may hold edits`,
      'write to another file, or use `tqlstore restore`',
    );
  }
}

/** Writes a file, but never over a working file or one of the command's `inputs`, where `-` is standard input. */
export function writeOutput(path: string, pieces: Iterable<string | Uint8Array>, inputs: readonly string[] = []): void {
  refuseToOverwrite(path, inputs);
  writeWhole(path, pieces);
}

/**
 * Writes a file wholly or not at all, with the permissions that it had. `check` may refuse at the last moment. A device
 * or a pipe, which cannot be replaced, is written directly.
 */
export function writeWhole(path: string, pieces: Iterable<string | Uint8Array>, check?: () => void): void {
  const stats = inspect(path);
  if (stats && !stats.isFile()) {
    withFile(path, 'w', (fd) => {
      for (const piece of pieces) fs.writeFileSync(fd, piece);
    });
    return;
  }
  const place = landingPlace(path);
  fs.accessSync(dirname(place), fs.constants.W_OK);
  const temporary = join(dirname(place), `.${basename(place)}.${process.pid}`);
  writeDurably(temporary, pieces);
  try {
    if (stats) fs.chmodSync(temporary, Number(stats.mode));
    check?.();
    moveDurably(temporary, place);
  } finally {
    removeFile(temporary);
  }
}
