import { forgetRemoteRefs, trackRemoteRef } from '../../store/edit/tracking.ts';
import { readCommit } from '../../store/git/commit.ts';
import type { Oid } from '../../store/git/object.ts';
import { isSafeComponent, remotePrefix, TRACES, traceIdOf } from '../../store/git/ref-names.ts';
import { nameAt } from '../../store/history/stand-ins.ts';
import { readDigest, readDigestHistory } from '../../store/memory/digest-file.ts';
import { type Failure, failureOf } from '../../store/operations/failure.ts';
import { advancePurge, describesPurged } from '../../store/operations/purge.ts';
import type { Purge } from '../../store/settings.ts';
import { PurgedHistories, type UnfinishedPurge, unfinishedPurges } from '../../store/working/purged.ts';
import { unique } from '../../tql/collections.ts';
import { TqlError, unlessRefused } from '../../tql/errors.ts';
import { splitAuthor } from '../../tql/model/authorship.ts';
import { writeDigest } from './digest.ts';
import type { Link } from './link.ts';
import { hasMark, leaveMarks, MEMORY_ONLY, PURGED, purgeMarksOn, TABLES } from './marks.ts';
import { Validator } from './validate.ts';

/** For reading what has not been checked: something malformed is none of a purge's business, and `fetch` reports it. */
function unlessMalformed(test: () => boolean): boolean {
  return unlessRefused(test) ?? false;
}

/** A purged trace that was fetched and never pulled holds nobody's work, and no command here would show it. */
function forgetFetchedCopies({ workspace, remote }: Link, histories: PurgedHistories): Oid[] {
  const { refs, objects } = workspace;
  const copies = new Map(
    refs.names(`${remotePrefix(remote.name)}/${TRACES}`).flatMap((ref) => {
      const id = traceIdOf(ref) ?? '';
      const head = histories.hasId(id) ? refs.read(ref) : undefined;
      const isCopy = head && histories.placeOf(id, head) === `on ${remote.name}` && !histories.placeOfTrace(id);
      return isCopy ? [[ref, { head, name: nameAt(objects, head, id) }] as const] : [];
    }),
  );
  forgetRemoteRefs(workspace, remote.name, (ref) => copies.has(ref));
  for (const name of unique(Array.from(copies.values(), (copy) => copy.name)))
    workspace.notify('warning', undefined, `${name} was purged on ${remote.name}, so its fetched copy here is removed`);
  return Array.from(copies.values(), ({ head }) => head);
}

/**
 * Reads the remote's marks, and sets apart the refs that continue a purged history, which an older release may have
 * pushed back. It returns the commits that must not stay: those that were downloaded to tell, and mere fetched copies.
 */
export async function learnPurges(link: Link): Promise<Oid[]> {
  const marks = purgeMarksOn(link);
  await link.remember({ purged: marks.length > 0 ? marks : undefined });
  const histories = new PurgedHistories(link.workspace, link.remote.name);
  const suspects = link.traces.filter(({ id }) => histories.hasId(id) && isSafeComponent(id));
  const { refused = [] } = link.remote;
  const downloaded = await link.download(suspects.filter(({ oid }) => !refused.includes(oid)));
  for (const { ref, oid, id } of suspects) {
    if (!refused.includes(oid) && !unlessMalformed(() => histories.placeOf(id, oid) !== undefined)) continue;
    link.offered.delete(ref);
    link.purged.set(ref, oid);
  }
  const pushedBack = downloaded.filter((commit) => [...link.purged.values()].includes(commit));
  return [...pushedBack, ...forgetFetchedCopies(link, histories)];
}

function warnOfNamesake({ workspace, remote }: Link, { name }: Purge, publisher: string): void {
  const message = `the digest of ${publisher} on ${remote.name} keeps notes on a trace of this name that is not known to be the same; if it is, they must purge it too`;
  workspace.notify('warning', name, message);
}

/** Starts each digest that ever described the trace afresh, without it. Returns the reason if the remote refuses. */
async function cleanDigests(link: Link, purge: UnfinishedPurge): Promise<string | undefined> {
  const { workspace, remote } = link;
  const { objects } = workspace;
  const digests = link.digests.filter(({ id }) => isSafeComponent(id));
  await link.download(digests);
  for (const { ref, oid, id } of digests) {
    const isPurged = describesPurged(purge, id === workspace.settings.publisher);
    const describes = unlessMalformed(() => {
      new Validator(objects).digest(oid, new Set());
      const entries = readDigestHistory(objects, oid);
      if (entries.some((entry) => entry.trace === purge.name && !isPurged(entry)))
        warnOfNamesake(link, purge, splitAuthor(readCommit(objects, oid).author).name);
      return entries.some(isPurged);
    });
    if (!describes) continue;
    const traces = readDigest(objects, oid).filter((entry) => !isPurged(entry));
    const to = await writeDigest(workspace, traces, [], readCommit(objects, oid).message);
    const reason = (await link.upload([{ ref, from: oid, to, replaces: true }])).get(ref);
    if (reason !== undefined) return reason;
    await trackRemoteRef(workspace, remote.name, ref, to);
  }
  return undefined;
}

function refusal(remote: string, reason: string): TqlError {
  return new TqlError(
    'push_rejected',
    `${remote} may still hold it, since it refused a part of the purge: ${reason}`,
    'ask its owner to allow branches under tql/, tql-memory/ and tql-marks/ to be made, deleted and replaced, and to make none of them the default; each push tries again',
  );
}

/** Takes purged histories off the remote: those whose purge is waiting for it, and any that were pushed back. */
export async function sendPurges(link: Link): Promise<Failure[]> {
  const { workspace, remote } = link;
  const waiting = unfinishedPurges(workspace).filter(({ unfinished }) => unfinished.remotes.includes(remote.name));
  const returned = [...link.purged];
  if (waiting.length + returned.length === 0) return [];
  // Digests are about to be downloaded, and their old versions must not stay here either.
  for (const purge of waiting) await advancePurge(workspace, purge, (left) => ({ ...left, here: true }));

  // Marks go first, so that no teammate finds the trace gone and unmarked, and pushes it again.
  const present = (workspace.settings.purges ?? []).filter(({ id }) => returned.some(([ref]) => traceIdOf(ref) === id));
  const marks = unique([...waiting, ...present].flatMap((purge) => purge.marks)).map((mark) => PURGED + mark);
  const losesLastTable =
    returned.length > 0 && link.traces.length === 0 && !remote.memoryOnly && !hasMark(link, MEMORY_ONLY);
  const unmarked = await leaveMarks(link, losesLastTable ? [...marks, TABLES] : marks);
  const kept = await link.upload(returned.map(([ref, from]) => ({ ref, from, to: undefined })));

  const failures: Failure[] = [];
  for (const purge of waiting) {
    if (link.traces.some(({ id }) => id === purge.id)) {
      const message = `${remote.name} has another history under its name, which stays; to purge that one, pull it and purge again`;
      workspace.notify('warning', purge.name, message);
    }
    const undeleted = [...kept].find(([ref]) => traceIdOf(ref) === purge.id)?.[1];
    const reason = (await cleanDigests(link, purge)) ?? undeleted ?? unmarked;
    if (reason !== undefined) failures.push(failureOf(purge.name, refusal(remote.name, reason)));
    else
      await advancePurge(workspace, purge, (left) => ({
        ...left,
        remotes: left.remotes.filter((name) => name !== remote.name),
      }));
  }
  const strays = returned.map(([ref]) => ref).filter((ref) => !waiting.some(({ id }) => traceIdOf(ref) === id));
  for (const ref of strays) {
    const outcome = kept.has(ref) ? `it refuses to delete it: ${kept.get(ref)}` : 'it has been deleted again';
    workspace.notify(
      'warning',
      undefined,
      `${remote.name} had ${ref.replace('refs/heads/', '')}, which was purged, and ${outcome}; an older tqlstore may be pushing it back`,
    );
  }
  return failures;
}
