import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { inspect, moveDurably, withFile, writeDurably } from '../disk/files.ts';
import { checkFitsInMemory } from '../history/snapshot.ts';
import { ownerOf } from '../working/owner.ts';
import { workspacePath } from '../working/paths.ts';
import { readState } from '../working/state.ts';
import type { Workspace } from '../workspace.ts';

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

/** Writes a file wholly or not at all. A device or a pipe, which cannot be replaced, is written directly. */
export function writeOutput(path: string, pieces: Iterable<string | Uint8Array>): void {
  const stats = inspect(path);
  if (stats && !stats.isFile()) {
    withFile(path, 'w', (fd) => {
      for (const piece of pieces) fs.writeFileSync(fd, piece);
    });
    return;
  }
  fs.accessSync(dirname(path), fs.constants.W_OK);
  const temporary = join(dirname(path), `.${basename(path)}.${process.pid}`);
  writeDurably(temporary, pieces);
  moveDurably(temporary, path);
}

/** Whether a path names one of a trace's working files. */
export function isTracedFile(workspace: Workspace, path: string): boolean {
  const inside = workspacePath(workspace, path);
  return Boolean(inside && readState(workspace, ownerOf(workspace, inside)));
}
