import { trackRemoteRef } from '../../store/edit/tracking.ts';
import type { Oid } from '../../store/git/object.ts';
import { DIGEST_FILE, readDigest } from '../../store/memory/digest-file.ts';
import { doubtedNames } from '../../store/memory/doubted-names.ts';
import { loadMemory } from '../../store/memory/memory.ts';
import { isTwins, newPublisher, type Publisher, publisherOf, signedMessage } from '../../store/memory/publisher.ts';
import { FORMAT_VERSION, updateSettings } from '../../store/settings.ts';
import { marksOf } from '../../store/working/purged.ts';
import { listStates, type TraceState } from '../../store/working/state.ts';
import { traceOf } from '../../store/working/trace.ts';
import type { Workspace } from '../../store/workspace.ts';
import { redact } from '../../tql/memory/digest.ts';
import { hasRecallableNotes, type Knowledge, LOCAL } from '../../tql/memory/entry.ts';
import { shellPath } from '../../tql/shell-word.ts';
import type { Link } from './link.ts';
import { announcePurpose } from './memory-only.ts';
import { writeFileCommit } from './outgoing.ts';
import { rejection } from './rejection.ts';
import { digestRef } from './remote-refs.ts';
import { Restraints, warnOfSkip } from './restraints.ts';

export interface PublishResult {
  /** Exactly what is sent, as `digest.json`. */
  digest: { formatVersion: number; traces: Knowledge[] };
  /** Notes that stay behind because they quote values of a table. */
  withheld: string[];
  /** Whether the remote was sent a new version. */
  changed: boolean;
}

interface Built {
  result: PublishResult;
  /** For each trace, the column names, past and present, that may be cells. */
  secrets: Map<string, string[]>;
}

/** The digest of the traces that `includes` picks, apart from those that must not be described. */
export function buildDigest(workspace: Workspace, includes: (state: TraceState) => boolean = () => true): Built {
  const states = new Map(listStates(workspace).map((state) => [state.name, state]));
  const restraints = new Restraints(workspace);
  const secrets = new Map<string, string[]>();
  const traces: Knowledge[] = [];
  const withheld: string[] = [];
  for (const entry of loadMemory(workspace).current) {
    const state = entry.origin === LOCAL && hasRecallableNotes(entry) ? states.get(entry.trace) : undefined;
    if (!state || !includes(state)) continue;
    const skip = restraints.purged(state) ?? restraints.ignored(state.name);
    if (skip) {
      warnOfSkip(workspace, skip);
      continue;
    }
    const { areCurrent, former } = doubtedNames(traceOf(workspace, state));
    secrets.set(state.name, areCurrent ? [...former, ...entry.columns.map(({ name }) => name)] : former);
    if (areCurrent) {
      const remedy = `\`tqlstore commit ${shellPath(state.name)} --header\` says that it is not, and --no-header that it is`;
      workspace.notify(
        'warning',
        undefined,
        `${state.name} is not published, since its header may be a row of data; ${remedy}`,
      );
      withheld.push(`${state.name}: the header`);
      continue;
    }
    const redacted = redact(entry, former);
    if (hasRecallableNotes(redacted.knowledge))
      traces.push({ ...redacted.knowledge, marks: marksOf(workspace, state.id, entry.commit) });
    withheld.push(...redacted.withheld.map((note) => `${state.name}: ${note}`));
  }
  return { result: { digest: { formatVersion: FORMAT_VERSION, traces }, withheld, changed: false }, secrets };
}

export function writeDigest(workspace: Workspace, traces: Knowledge[], parents: Oid[], message: string): Promise<Oid> {
  const text = `${JSON.stringify({ formatVersion: FORMAT_VERSION, traces }, null, 2)}\n`;
  return writeFileCommit(workspace, { file: DIGEST_FILE, text, message, parents });
}

/** Whom to publish as, with that digest downloaded. It is someone new if a twin of this workspace has used the name. */
async function claimPublisher(link: Link): Promise<Publisher> {
  const { gitdir, settings } = link.workspace;
  const own = publisherOf(gitdir, settings);
  const ref = digestRef(own.publisher);
  const oid = link.offered.get(ref);
  if (!oid) return own;
  await link.download([{ ref, oid }]);
  if (!isTwins(link.workspace, oid, own.home)) return own;
  const fresh = newPublisher(gitdir);
  await updateSettings(gitdir, (current) => ({ ...current, ...fresh }));
  return fresh;
}

/** Each workspace has a ref of its own, so publishers never conflict. With `released`, other held traces stay out. */
export async function publishDigest(link: Link, { released }: { released?: string[] }): Promise<PublishResult> {
  const { workspace, remote } = link;
  await announcePurpose(link);
  const { publisher, home } = await claimPublisher(link);
  const ref = digestRef(publisher);
  const from = link.offered.get(ref);
  const before = from ? readDigest(workspace.objects, from) : [];
  const { result, secrets } = buildDigest(
    workspace,
    ({ name, held }) => !held || !released || released.includes(name) || before.some(({ trace }) => trace === name),
  );
  // An edit of a table moves its trace's commit and time, and changes none of its notes.
  const notesIn = (traces: Knowledge[]): string =>
    JSON.stringify(traces.map(({ commit: _commit, time: _time, ...rest }) => rest));
  if (notesIn(before) === notesIn(result.digest.traces)) return result;

  const send = async (parents: Oid[]): Promise<string | undefined> => {
    const to = await writeDigest(workspace, result.digest.traces, parents, signedMessage(home));
    const reason = (await link.upload([{ ref, from, to, replaces: parents.length === 0 }], parents)).get(ref);
    if (reason === undefined) await trackRemoteRef(workspace, remote.name, ref, to);
    return reason;
  };
  // A row that went out as names, from an older release, must leave the digest's history too.
  if (before.some(({ trace, columns }) => columns.some(({ name }) => secrets.get(trace)?.includes(name)))) {
    const reason = await send([]);
    if (reason === undefined) return { ...result, changed: true };
    workspace.notify(
      'warning',
      undefined,
      `${remote.name} keeps an earlier digest whose names may be a row of data: ${reason}`,
    );
  }
  const reason = await send(from ? [from] : []);
  if (reason !== undefined) throw rejection(reason);
  return { ...result, changed: true };
}
