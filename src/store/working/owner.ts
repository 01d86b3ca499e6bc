import fs from 'node:fs';
import { TqlError } from '../../tql/errors.ts';
import type { Workspace } from '../workspace.ts';
import { filePath, isPlainText, traceNameOf } from './paths.ts';
import { isBorn, readState } from './state.ts';

// `a.txt.tql` holds the notes of `a.txt`, but it is also a name that a conversation can have. Its name alone does not
// say which, as that of `a.csv.tql` does.

/** The trace that a working file belongs to, or would once it is traced. */
export function ownerOf(workspace: Workspace, file: string): string {
  const table = traceNameOf(file);
  if (table === file || !isPlainText(table)) return table;
  if (readState(workspace, file)) return file;
  return readState(workspace, table) || fs.existsSync(filePath(workspace, table, 'main')) ? table : file;
}

/** Refuses a name under which a trace would share a working file with another. */
export function checkOwnsFiles(workspace: Workspace, name: string): void {
  const other = isPlainText(name) ? `${name}.tql` : traceNameOf(name);
  const state = other === name ? undefined : readState(workspace, other);
  if (!state || !isBorn(workspace, state)) return;
  throw new TqlError(
    'exists',
    `the trace ${other} already has the file ${isPlainText(name) ? other : name}`,
    `move it aside with \`tqlstore mv ${other} <path>\`, then try again`,
  );
}
