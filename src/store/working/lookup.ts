import fs from 'node:fs';
import { TqlError } from '../../tql/errors.ts';
import { fileStem, withoutExtension } from '../../tql/file-names.ts';
import { shellPath } from '../../tql/shell-word.ts';
import { few, nearest, unknownName } from '../../tql/wording.ts';
import type { Workspace } from '../workspace.ts';
import { tracesOf } from './followed.ts';
import { ownerOf } from './owner.ts';
import { filePath, isSource, isWorkingFile, traceNameOf, workspacePath } from './paths.ts';
import { isBorn, listStates, readState, type TraceState } from './state.ts';

/** The names that a text could stand for, from the closest kind of match that has any. */
export function matchNames(text: string, names: readonly string[]): string[] {
  const endsWith = (name: string, tail: string): boolean => name === tail || name.endsWith(`/${tail}`);
  const typed = (names.some((name) => endsWith(name, text)) ? text : traceNameOf(text)).normalize();
  const lower = typed.toLowerCase();
  const tests: ((name: string) => boolean)[] = [
    (name) => name === typed,
    (name) => endsWith(name, typed) || endsWith(withoutExtension(name), typed),
    (name) => endsWith(name.toLowerCase(), lower) || endsWith(withoutExtension(name).toLowerCase(), lower),
    (name) => lower !== '' && !isWorkingFile(lower) && `/${name.toLowerCase()}`.includes(`/${lower}`),
  ];
  return tests.map((test) => names.filter((name) => test(name.normalize()))).find((found) => found.length > 0) ?? [];
}

export function chooseName(text: string, names: readonly string[]): string {
  const matches = matchNames(text, names);
  if (matches.length > 1)
    throw new TqlError('ambiguous', `"${text}" could be ${few(matches, 6)}`, 'give more of the name');
  if (matches[0] !== undefined) return matches[0];
  const short = names.map(fileStem);
  const close = names[short.indexOf(nearest(withoutExtension(text), short) ?? '')];
  throw close
    ? new TqlError('not_found', `no trace "${text}"`, `did you mean "${close}"?`)
    : unknownName('trace', text, names);
}

function notATrace(workspace: Workspace, source: string, states: readonly TraceState[]): TqlError {
  const names = tracesOf(workspacePath(workspace, source) ?? '', states).map(({ name }) => name);
  return names.length > 0
    ? new TqlError('not_found', `${source} is a source, not a trace`, `its tables are in ${few(names, 12)}`)
    : new TqlError('not_found', `${source} is not traced yet`, `run \`tqlstore commit ${shellPath(source)}\``);
}

/** A trace by its name, the path of one of its files, or a short form. With no name, the workspace's only trace. */
export function findState(workspace: Workspace, text: string | undefined): TraceState {
  const path = text && isWorkingFile(text) ? workspacePath(workspace, text) : undefined;
  const direct = path === undefined ? undefined : readState(workspace, ownerOf(workspace, path));
  if (direct && isBorn(workspace, direct)) return direct;

  const states = listStates(workspace, text !== undefined);
  const names = states.map(({ name }) => name);
  if (text === undefined) {
    if (states.length === 1 && states[0]) return states[0];
    throw new TqlError(
      'usage',
      'name a trace',
      names.length > 0 ? `choose from: ${few(names, 12)}` : 'there are none yet: `tqlstore commit .`',
    );
  }
  if (isSource(text)) throw notATrace(workspace, text, states);
  if (
    path !== undefined &&
    !names.includes(ownerOf(workspace, path)) &&
    fs.existsSync(filePath(workspace, path, 'main'))
  ) {
    throw new TqlError('not_found', `${path} is not traced yet`, `run \`tqlstore commit ${text}\``);
  }
  const name = chooseName(text, names);
  return states.find((state) => state.name === name) as TraceState;
}

/** The named traces, or all that are tracked. */
export function selectStates(workspace: Workspace, names: string | readonly string[] | undefined): TraceState[] {
  const wanted = [names ?? []].flat();
  return wanted.length > 0 ? wanted.map((name) => findState(workspace, name)) : listStates(workspace);
}
