import fs from 'node:fs';
import { TqlError } from '../../tql/errors.ts';
import { shellPath } from '../../tql/shell-word.ts';
import { identityOf } from '../disk/files.ts';
import { system } from '../disk/system.ts';
import type { Workspace } from '../workspace.ts';
import { checkFitsSystem, filePath, folded, isPlainText, traceNameOf, workspacePath } from './paths.ts';
import { foldsNames, otherSpellings } from './spellings.ts';
import { isBorn, readState, type TraceState } from './state.ts';

// `a.txt.tql` holds the notes of `a.txt`, but it is also a name that a conversation can have. Its name alone does not
// say which, as that of `a.csv.tql` does.

function identityAt(workspace: Workspace, name: string): string | undefined {
  return identityOf(filePath(workspace, name, 'main'));
}

/** A name as its trace spells it. The disk may spell it otherwise, as when a table has arrived in a folder `Data` that is `data` here. */
function spelledAsTraced(workspace: Workspace, name: string): string {
  if (!foldsNames(workspace)) return name;
  const own = readState(workspace, name);
  if (own && !own.untracked) return name;
  const isOwner = (other: TraceState): boolean =>
    !(own && other.untracked) && identityAt(workspace, other.name) === identityAt(workspace, name);
  return otherSpellings(workspace, name).find(isOwner)?.name ?? name;
}

/** The trace that a working file belongs to, or would once it is traced. */
export function ownerOf(workspace: Workspace, file: string): string {
  const table = spelledAsTraced(workspace, traceNameOf(file));
  if (traceNameOf(file) === file || !isPlainText(table)) return table;
  const conversation = spelledAsTraced(workspace, file);
  if (readState(workspace, conversation)) return conversation;
  return readState(workspace, table) || fs.existsSync(filePath(workspace, table, 'main')) ? table : file;
}

/** Only two files that are both there prove that the disk tells their names apart. */
function areApart(workspace: Workspace, a: string, b: string): boolean {
  const [first, second] = [a, b].map((name) => identityAt(workspace, name));
  return first !== undefined && second !== undefined && first !== second;
}

/** Windows gives each long name a short one too, such as `QUARTE~1.CSV`. */
function checkNoAlias(workspace: Workspace, name: string): void {
  const mayBeAlias = system.platform === 'win32' && /~\d/.test(name);
  const real = mayBeAlias ? workspacePath(workspace, filePath(workspace, name, 'main')) : name;
  if (folded(real) !== folded(name))
    throw new TqlError('unsafe_path', `${name} is only another name for ${real} here`, 'give the trace another name');
}

/** Refuses a name under which the trace with this id would share a working file with another, or could have none. */
export function checkOwnsFiles(workspace: Workspace, { name, id }: Pick<TraceState, 'name' | 'id'>): void {
  checkFitsSystem(name);
  checkNoAlias(workspace, name);
  const refuse = (other: string, problem: string): never => {
    const hint = `move it aside with \`tqlstore mv ${shellPath(other)} <path>\`, then try again`;
    throw new TqlError('exists', `the trace ${other} ${problem}`, hint);
  };
  const twin = otherSpellings(workspace, name).find(
    (state) => state.id !== id && isBorn(workspace, state) && !areApart(workspace, state.name, name),
  );
  if (twin) refuse(twin.name, `would share its file with ${name}, since this system takes their names for one`);
  const partner = isPlainText(name) ? `${name}.tql` : traceNameOf(name);
  const states = partner === name ? [] : [readState(workspace, partner), ...otherSpellings(workspace, partner)];
  const sharer = states.find((state) => state && isBorn(workspace, state));
  if (sharer) refuse(sharer.name, `already has the file ${isPlainText(name) ? partner : name}`);
}

/** Refuses a trace whose file is another's too, as in a workspace that was copied from Linux, or pulled by an older release. */
export function checkSharesNoFile(workspace: Workspace, { name, id }: TraceState): void {
  const twin = otherSpellings(workspace, name).find(
    (state) => state.id !== id && !state.untracked && !areApart(workspace, state.name, name),
  );
  if (!twin) return;
  throw new TqlError(
    'exists',
    `${name} and ${twin.name} are one file here, so their tables would be mixed`,
    '`tqlstore untrack` one of them; `tqlstore restore <trace> HEAD --discard` then writes the file of the other',
  );
}
