import { sameItems, unique } from '../../tql/collections.ts';
import type { Knowledge } from '../../tql/memory/entry.ts';
import { eraseTrace } from '../edit/erase.ts';
import type { Oid } from '../git/object.ts';
import { DIGESTS, remotePrefix, traceIdOf, traceRefs } from '../git/ref-names.ts';
import { readDigestHistory } from '../memory/digest-file.ts';
import { type Purge, updateSettings } from '../settings.ts';
import { marksOf, type UnfinishedPurge, unfinishedPurges } from '../working/purged.ts';
import type { Workspace } from '../workspace.ts';

// A purge is written into the settings before anything is removed. From then on its history is never pushed, and
// whichever command next reaches a remote takes it on from where a crash or an outage left it.

type Progress = UnfinishedPurge['unfinished'];

const COMMIT_PREFIX = 12;

function isSamePurge(a: Purge, b: Purge): boolean {
  return a.id === b.id && sameItems(a.marks, b.marks);
}

/** Every ref here that leads into a purge's history. Another history under the same id is not its business. */
export function refsOfPurge(workspace: Workspace, { id, marks }: Pick<Purge, 'id' | 'marks'>): Map<string, Oid> {
  return new Map(
    workspace.refs.names('refs').flatMap((ref) => {
      const head = traceIdOf(ref) === id ? workspace.refs.read(ref) : undefined;
      const isPurged =
        head && (marks.length === 0 || marksOf(workspace, id, head).some((mark) => marks.includes(mark)));
      return isPurged ? [[ref, head] as const] : [];
    }),
  );
}

export function beginPurge({ gitdir }: Workspace, purge: Purge, remotes: string[], commits: Oid[]): Promise<void> {
  return updateSettings(gitdir, ({ purges = [], ...settings }) => {
    const earlier = purges.find((other) => isSamePurge(other, purge))?.unfinished;
    const unfinished = {
      here: true,
      remotes: unique([...(earlier?.remotes ?? []), ...remotes]),
      commits: unique([...(earlier?.commits ?? []), ...commits.map((commit) => commit.slice(0, COMMIT_PREFIX))]),
    };
    return { ...settings, purges: [...purges.filter((other) => !isSamePurge(other, purge)), { ...purge, unfinished }] };
  });
}

export function advancePurge({ gitdir }: Workspace, purge: Purge, step: (left: Progress) => Progress): Promise<void> {
  return updateSettings(gitdir, ({ purges = [], ...settings }) => ({
    ...settings,
    purges: purges.map((other) => {
      if (!other.unfinished || !isSamePurge(other, purge)) return other;
      const left = step(other.unfinished);
      return { ...other, unfinished: left.here || left.remotes.length > 0 ? left : undefined };
    }),
  }));
}

/** Whether a digest's entry describes a purged trace. In a teammate's digest the name alone proves nothing. */
export function describesPurged(purge: UnfinishedPurge, isOwn: boolean): (entry: Knowledge) => boolean {
  const commits = new Set(purge.unfinished.commits);
  return ({ trace, commit, marks = [] }) =>
    marks.some((mark) => purge.marks.includes(mark)) ||
    commits.has(commit.slice(0, COMMIT_PREFIX)) ||
    (isOwn && trace === purge.name);
}

function digestsDescribing({ refs, objects, settings }: Workspace, purge: UnfinishedPurge): string[] {
  return settings.remotes.flatMap(({ name }) =>
    [...refs.list(`${remotePrefix(name)}/${DIGESTS}`)].flatMap(([ref, head]) =>
      readDigestHistory(objects, head).some(describesPurged(purge, ref.endsWith(`/${settings.publisher}`))) ? ref : [],
    ),
  );
}

/** Takes whatever is left of unfinished purges out of this store. Its caller must hold no lock. */
export async function erasePurged(workspace: Workspace): Promise<void> {
  for (const purge of unfinishedPurges(workspace).filter(({ unfinished }) => unfinished.here)) {
    await eraseTrace(workspace, () => {
      const refs = refsOfPurge(workspace, purge);
      const isGone = workspace.refs.names(traceRefs(purge.id)).every((ref) => refs.has(ref));
      return { id: isGone ? purge.id : undefined, refs: [...refs.keys(), ...digestsDescribing(workspace, purge)] };
    });
    await advancePurge(workspace, purge, (left) => ({ ...left, here: false }));
  }
}
