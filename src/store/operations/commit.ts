import fs from 'node:fs';
import type { ReadingOptions } from '../../tql/csv/dialect.ts';
import { checkedOptions } from '../../tql/csv/options.ts';
import { TqlError } from '../../tql/errors.ts';
import { count, few } from '../../tql/wording.ts';
import { inspect } from '../disk/files.ts';
import { takeSavesAsTheyStood } from '../edit/as-is.ts';
import { asIsCommand } from '../edit/stale-save.ts';
import type { CommitResult } from '../edit/trace-edit.ts';
import { followedSource, followedSources } from '../working/followed.ts';
import { findState } from '../working/lookup.ts';
import { MissingTraces } from '../working/moves.ts';
import { ownerOf } from '../working/owner.ts';
import { checkTraceName, filePath, isSource, isWorkingFile, requireInside, sourceKind } from '../working/paths.ts';
import { scanFolder } from '../working/scan.ts';
import { listStates, newState, readState, type TraceState } from '../working/state.ts';
import type { Workspace } from '../workspace.ts';
import { Committer, type Recording, type Target } from './committer.ts';
import { type Batch, eachTrace, failureOf } from './failure.ts';

export interface CommitOptions extends ReadingOptions {
  /** Files, folders or traces. Without any, every trace, and every source that is followed. */
  paths?: string[];
  /** Of a workbook among `paths`, traces only these sheets, and any that have a trace already. */
  sheets?: string[];
  message?: string;
  /** Records each file as it stands, even if it looks like a stale save. Given after one was merged, it undoes the merge. */
  asIs?: boolean;
}

/** A folder's working files, and those of its sources that someone has named. */
function targetsIn(workspace: Workspace, folder: string): Target[] {
  const files = scanFolder(workspace, folder).sort();
  const unnamed = files.filter((file) => isSource(file) && !followedSource(workspace, file));
  if (unnamed.length > 0) {
    const message = `passed over ${count(unnamed.length, 'source')}: ${few(unnamed)}; each is traced once it is committed by name`;
    workspace.notify('info', undefined, message);
  }
  return files
    .filter((file) => !unnamed.includes(file))
    .map((file) => ({ name: ownerOf(workspace, file), isNamed: false }));
}

function targetsOf(workspace: Workspace, path: string): Target[] {
  const inside = requireInside(workspace, path);
  const stats = inspect(`${workspace.root}/${inside}`);
  if (stats?.isDirectory()) return targetsIn(workspace, inside);
  if (stats || isSource(inside)) return [{ name: ownerOf(workspace, inside), isNamed: true }];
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
 * Records files and folders, new ones too, and each table of a workbook, a Parquet file or a gzip file that is named.
 * A file that cannot be read is a failure, and stops no other.
 *
 * @example
 * const { results, failures } = await commit(workspace, { paths: ['data'], message: 'March export' });
 */
export async function commit(
  workspace: Workspace,
  { paths = [], message, asIs, sheets, ...given }: CommitOptions = {},
): Promise<Batch<CommitResult>> {
  if (sheets?.length && !paths.some((path) => sourceKind(path) === 'workbook'))
    throw new TqlError(
      'usage',
      '--sheet needs a workbook',
      'name it first, as in `tqlstore commit book.xlsx --sheet Sales`',
    );
  const everything = (): string[] => [
    ...listStates(workspace).map(({ name }) => name),
    ...followedSources(workspace).map(({ file }) => file),
  ];
  const targets = new Map<string, Target>(
    paths.length > 0 ? [] : everything().map((name) => [name, { name, isNamed: false }]),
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
  const recording = { message, reading, asIs, sheets };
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

/** A trace whose file and source have both changed has one result, the later. */
function withLater(results: readonly CommitResult[], later: readonly CommitResult[]): CommitResult[] {
  const wasChanged = (trace: string): boolean => results.some((result) => result.trace === trace && result.changed);
  return [
    ...results.filter(({ trace }) => !later.some((result) => result.trace === trace)),
    ...later.map((result) => ({ ...result, changed: result.changed || wasChanged(result.trace) })),
  ];
}

export async function commitTargets(
  workspace: Workspace,
  targets: Target[],
  recording: Recording,
): Promise<Batch<CommitResult>> {
  const { holdsNew, isReady, onCommit, sheets: _, ...capture } = recording;
  const committer = new Committer(workspace, onCommit);
  const missing = new MissingTraces(workspace);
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
    .filter(({ name }) => !isSource(name))
    .map((target) => ({ ...target, state: readState(workspace, target.name) }))
    .sort((a, b) => Number(!a.state) - Number(!b.state));
  const batch = await eachTrace(known, async ({ name, isNamed }) => {
    if (isReady?.(name) === false) return [];
    const state = readState(workspace, name) ?? stateFor(name);
    if (state.untracked && !isNamed) return [];
    const result = await committer.commit(state, name, capture, async (edit) => {
      if (capture.asIs && isNamed && !edit.isChanged) await takeSavesAsTheyStood(edit, capture.message);
      await edit.recordMove(capture.message);
    });
    if (isNamed && !fs.existsSync(filePath(workspace, name, 'main')))
      workspace.notify('warning', name, 'the file is missing; `tqlstore restore <trace> HEAD` brings it back');
    return [result];
  });
  const sources = targets.filter(({ name }) => isSource(name));
  const read = await eachTrace(sources, async (target) => {
    if (isReady?.(target.name) === false) return [];
    const { commitSource } = await import('./commit-source.ts');
    const { results, failures } = await commitSource(committer, target, recording);
    batch.failures.push(...failures);
    return results;
  });
  await committer.finish();
  return { results: withLater(batch.results, read.results), failures: [...batch.failures, ...read.failures] };
}
