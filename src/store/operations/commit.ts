import fs from 'node:fs';
import type { ReadingOptions } from '../../tql/csv/dialect.ts';
import { checkedOptions } from '../../tql/csv/options.ts';
import { TqlError } from '../../tql/errors.ts';
import { sameFacet } from '../../tql/model/facets.ts';
import { hasConstraints, violations } from '../../tql/table/constraints.ts';
import { Table } from '../../tql/table/table.ts';
import { count, shorten } from '../../tql/wording.ts';
import { inspect } from '../disk/files.ts';
import { takeSavesAsTheyStood } from '../edit/as-is.ts';
import { type EditOptions, editTrace } from '../edit/edit-trace.ts';
import { asIsCommand } from '../edit/stale-save.ts';
import type { CommitResult, TraceEdit } from '../edit/trace-edit.ts';
import type { Snapshot } from '../history/snapshot.ts';
import { Recaller } from '../memory/recall.ts';
import { findState } from '../working/lookup.ts';
import { MissingTraces } from '../working/moves.ts';
import { ownerOf } from '../working/owner.ts';
import { checkTraceName, filePath, isWorkingFile, requireInside } from '../working/paths.ts';
import { scanFolder } from '../working/scan.ts';
import { listStates, newState, readState, type TraceState } from '../working/state.ts';
import type { Workspace } from '../workspace.ts';
import { changesRecallableNotes } from './change.ts';
import { type Batch, eachTrace, failureOf } from './failure.ts';
import { followMoves, followOrigins, type Move } from './follow-origins.ts';

export interface CommitOptions extends ReadingOptions {
  /** Files, folders or traces. Without any, every trace. */
  paths?: string[];
  message?: string;
  /** Records each file as it stands, even if it looks like a stale save. Given after one was merged, it undoes the merge. */
  asIs?: boolean;
}

/** A trace to commit, and whether the user named it rather than a folder around it. */
export interface Target {
  name: string;
  isNamed: boolean;
}

export interface Recording {
  message?: string;
  reading?: ReadingOptions;
  asIs?: boolean;
  /** Refuses a table whose last record is cut short. */
  whole?: boolean;
  growing?: EditOptions['growing'];
  /** Keeps new traces from being pushed until someone names them. */
  holdsNew?: boolean;
  /** Asked just before each trace is read; one that is not ready is passed over. */
  isReady?(name: string): boolean;
  onCommit?(result: CommitResult): void;
}

function targetsOf(workspace: Workspace, path: string): Target[] {
  const inside = requireInside(workspace, path);
  const stats = inspect(`${workspace.root}/${inside}`);
  if (stats?.isDirectory())
    return scanFolder(workspace, inside)
      .sort()
      .map((file) => ({ name: ownerOf(workspace, file), isNamed: false }));
  if (stats) return [{ name: ownerOf(workspace, inside), isNamed: true }];
  try {
    return [{ name: findState(workspace, path).name, isNamed: true }];
  } catch (error) {
    throw isWorkingFile(path)
      ? new TqlError(
          'not_found',
          'no such file',
          error instanceof TqlError ? error.hint.replace('there are none yet', 'check the path') : '',
        )
      : error;
  }
}

/**
 * Records files and folders, new ones too. A file that cannot be read is a failure, and stops no other.
 *
 * @example
 * const { results, failures } = await commit(workspace, { paths: ['data'], message: 'March export' });
 */
export async function commit(
  workspace: Workspace,
  { paths = [], message, asIs, ...given }: CommitOptions = {},
): Promise<Batch<CommitResult>> {
  const targets = new Map<string, Target>(
    paths.length > 0 ? [] : listStates(workspace).map(({ name }) => [name, { name, isNamed: false }]),
  );
  const failures = paths.flatMap((path) => {
    try {
      for (const target of targetsOf(workspace, path))
        if (!targets.get(target.name)?.isNamed) targets.set(target.name, target);
      return [];
    } catch (error) {
      return failureOf(path, error);
    }
  });
  const reading = checkedOptions(given);
  const recording = { message, reading, asIs };
  const batch = await commitTargets(workspace, [...targets.values()], recording);
  failures.push(...batch.failures);
  const isIdle = failures.length === 0 && !batch.results.some(({ changed }) => changed);
  const name = asIs && isIdle ? onlyMergedSave(workspace, batch.results) : undefined;
  if (name === undefined) return { results: batch.results, failures };
  const taken = await commitTargets(workspace, [{ name, isNamed: true }], recording);
  const results = batch.results.flatMap((result) => (result.trace === name ? taken.results : result));
  return { results, failures: taken.failures };
}

/** Taking a merged save as it stood undoes someone's work, so without a name it must be plain which save is meant. */
function onlyMergedSave(workspace: Workspace, results: readonly CommitResult[]): string | undefined {
  const merged = results.filter(({ trace }) =>
    Object.values(readState(workspace, trace)?.pasts ?? {}).some((past) => past?.merged),
  );
  if (merged.length === 1) return merged[0]?.trace;
  for (const { trace } of merged) {
    const message = `one of several stale saves that were merged; ${asIsCommand(workspace, trace)} takes this one as it stood`;
    workspace.notify('warning', trace, message);
  }
  return undefined;
}

export async function commitTargets(
  workspace: Workspace,
  targets: Target[],
  { holdsNew, isReady, onCommit, ...capture }: Recording,
): Promise<Batch<CommitResult>> {
  const recaller = new Recaller(workspace);
  const missing = new MissingTraces(workspace);
  const origins: string[] = [];
  const moves: Move[] = [];
  const stateFor = (name: string): TraceState => {
    checkTraceName(name);
    if (fs.existsSync(filePath(workspace, name, 'main')))
      return missing.movedTo(name) ?? { ...newState(workspace, name), held: holdsNew || undefined };
    throw new TqlError(
      'not_found',
      `${name}.tql holds notes for a table that is not there`,
      'put the table beside it, or remove it',
    );
  };
  // Traces that exist go first, so that a new table recalls the notes that are committed along with it.
  const known = targets
    .map((target) => ({ ...target, state: readState(workspace, target.name) }))
    .sort((a, b) => Number(!a.state) - Number(!b.state));
  const batch = await eachTrace(known, async ({ name, isNamed }) => {
    if (isReady?.(name) === false) return [];
    const state = readState(workspace, name) ?? stateFor(name);
    if (state.untracked && !isNamed) return [];
    const enrich = (snapshot: Snapshot, isNew: boolean): Snapshot['notes'] =>
      recaller.enrich({ ...state, name }, snapshot, isNew);
    const { result, isOrigin } = await editTrace(
      workspace,
      state,
      { ...capture, enrich, rename: name, resumesTracking: true, isCommit: true },
      async (edit) => {
        if (capture.asIs && isNamed && !edit.isChanged) await takeSavesAsTheyStood(edit, capture.message);
        await edit.recordMove(capture.message);
        if (edit.isChanged) warnOfViolations(edit);
        return { result: edit.result(), isOrigin: changesRecallableNotes(edit) };
      },
    );
    if (isNamed && !fs.existsSync(filePath(workspace, name, 'main')))
      workspace.notify('warning', name, 'the file is missing; `tqlstore restore <trace> HEAD` brings it back');
    moves.push({ from: state.name, to: name });
    if (result.changed) onCommit?.(result);
    if (isOrigin) {
      origins.push(name);
      recaller.forget();
    }
    return [result];
  });
  await followMoves(workspace, moves);
  await followOrigins(workspace, origins);
  return batch;
}

/** Under unchanged constraints only new chunks are checked, so the cost follows the size of the edit. */
function warnOfViolations({ workspace, state, snapshot, original }: TraceEdit): void {
  if (!hasConstraints(snapshot.notes)) return;
  const checked = new Set(
    original && sameFacet(original.notes.structure, snapshot.notes.structure) ? original.stored.blobs : [],
  );
  const fresh = new Table({
    ...snapshot.table.source,
    chunks: snapshot.table.chunks.filter(({ id }) => !checked.has(id)),
  });
  let total = 0;
  let example = '';
  for (const { column, value, rule } of violations(fresh, snapshot.notes)) {
    total++;
    example ||= rule === 'column' ? `${column} is missing` : `"${shorten(value, 30)}" in ${column} breaks ${rule}`;
  }
  if (total > 0)
    workspace.notify(
      'warning',
      state.name,
      `${count(total, 'violation')} of confirmed @structure: ${example}; see \`tqlstore check\``,
    );
}
