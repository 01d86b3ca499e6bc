import { join } from 'node:path';
import * as v from 'valibot';
import { compareText, parseJson } from '../../tql/collections.ts';
import { inspect, listFolder, readText, removeFile, replaceFile } from '../disk/files.ts';
import { encodeName } from '../git/ref-names.ts';
import { Texts } from '../schemas.ts';
import type { Workspace } from '../workspace.ts';
import { hashOf } from './left-files.ts';
import { signature, trustedStamp } from './stamp.ts';
import type { TraceState } from './state.ts';

/** A source's content at one moment. */
export interface Sighting {
  stamp?: string;
  hash: string;
}

/** A source that someone has named in this workspace. It lives in `.tqlstore/sources`, and is never shared. */
export interface FollowedSource {
  file: string;
  /** False if its sheets were chosen by name, so that a new one waits to be named too. */
  takesNewSheets: boolean;
  /** The sheets that it had when it was last read. */
  sheets: string[];
  /** Those that have had a trace, so that a purged one does not come back by itself. */
  traced: string[];
  /** Written last, with the ids of the traces that have taken that content in. Until then a crash leaves it due. */
  read?: Sighting & { traces: string[] };
  untracked?: boolean;
}

const SourceFile = v.object({
  file: v.string(),
  takesNewSheets: v.boolean(),
  sheets: Texts,
  traced: Texts,
  read: v.optional(v.object({ stamp: v.optional(v.string()), hash: v.string(), traces: Texts })),
  untracked: v.optional(v.boolean()),
});

function folderOf({ gitdir }: Workspace): string {
  return join(gitdir, 'sources');
}

function pathOf(workspace: Workspace, file: string): string {
  return join(folderOf(workspace), `${encodeName(file)}.json`);
}

function parse(path: string): FollowedSource | undefined {
  const value = parseJson(readText(path));
  return v.is(SourceFile, value) ? value : undefined;
}

/** An untracked source is known too, so that naming it again keeps to the sheets that were chosen. */
export function knownSource(workspace: Workspace, file: string): FollowedSource | undefined {
  return parse(pathOf(workspace, file));
}

export function followedSource(workspace: Workspace, file: string): FollowedSource | undefined {
  const source = knownSource(workspace, file);
  return source?.untracked ? undefined : source;
}

export function followedSources(workspace: Workspace): FollowedSource[] {
  const folder = folderOf(workspace);
  return listFolder(folder)
    .flatMap((name) => parse(join(folder, name)) ?? [])
    .filter(({ untracked }) => !untracked)
    .sort((a, b) => compareText(a.file, b.file));
}

export function follow(workspace: Workspace, source: FollowedSource): void {
  replaceFile(workspace.gitdir, pathOf(workspace, source.file), JSON.stringify(source));
}

export function forgetSource(workspace: Workspace, file: string): void {
  removeFile(pathOf(workspace, file));
}

/** Undefined if the file is not there. It is read only if its stamp differs from that of `known`. */
export function sight({ root }: Workspace, file: string, known?: Sighting): Sighting | undefined {
  const stats = inspect(join(root, file));
  if (!stats?.isFile()) return undefined;
  if (known && known.stamp === signature(stats)) return { stamp: known.stamp, hash: known.hash };
  return { stamp: trustedStamp(stats), hash: hashOf(join(root, file), Number(stats.size)) };
}

export function tracesOf(file: string, states: readonly TraceState[]): TraceState[] {
  return states.filter(({ source }) => source?.file === file);
}

/** Whether a source holds anything that one of its traces has yet to take in. */
export function isDue({ file, read }: FollowedSource, now: Sighting, states: readonly TraceState[]): boolean {
  return (
    read?.hash !== now.hash ||
    tracesOf(file, states).some(({ id, untracked }) => !untracked && !read.traces.includes(id))
  );
}

/** A source is read only by `commit` and the watcher, so a result may rest on an older save. */
export function unreadSaveDoubts(workspace: Workspace, state: TraceState): string[] {
  const source = state.source && followedSource(workspace, state.source.file);
  const now = source && sight(workspace, source.file, source.read);
  return now && isDue(source, now, [state])
    ? [`${source.file} has a save that is not in the table yet; \`tqlstore commit\` reads it`]
    : [];
}
