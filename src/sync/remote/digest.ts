import { trackRemoteRef } from '../../store/edit/tracking.ts';
import { withDraft } from '../../store/git/draft.ts';
import { FILE_MODE } from '../../store/git/object.ts';
import { DIGESTS, HEADS, trackingRef } from '../../store/git/ref-names.ts';
import { DIGEST_FILE, readDigest } from '../../store/memory/digest-file.ts';
import { loadMemory } from '../../store/memory/memory.ts';
import { FORMAT_VERSION, type Remote } from '../../store/settings.ts';
import { listStates } from '../../store/working/state.ts';
import type { Workspace } from '../../store/workspace.ts';
import { redact } from '../../tql/memory/digest.ts';
import { hasRecallableNotes, type Knowledge, LOCAL } from '../../tql/memory/entry.ts';
import type { Transport } from '../transport/transport.ts';
import { rejection } from './rejection.ts';

export interface PublishResult {
  /** Exactly what is sent, as `digest.json`. */
  digest: { formatVersion: number; traces: Knowledge[] };
  /** Notes that stay behind because they quote values of a table. */
  withheld: string[];
  /** Whether the remote was sent a new version. */
  changed: boolean;
}

export function buildDigest(workspace: Workspace, includes: (trace: string) => boolean): PublishResult {
  const local = loadMemory(workspace).current.filter((entry) => entry.origin === LOCAL && includes(entry.trace));
  const redacted = local.map(redact);
  return {
    digest: {
      formatVersion: FORMAT_VERSION,
      traces: redacted.map(({ knowledge }) => knowledge).filter(hasRecallableNotes),
    },
    withheld: redacted.flatMap(({ knowledge, withheld }) => withheld.map((note) => `${knowledge.trace}: ${note}`)),
    changed: false,
  };
}

/** Each workspace has a ref of its own, so publishers never conflict. With `released`, other held traces stay out. */
export async function publishDigest(
  workspace: Workspace,
  remote: Remote,
  transport: Transport,
  { released }: { released?: string[] },
): Promise<PublishResult> {
  const { objects, refs } = workspace;
  const ref = `${HEADS}/${DIGESTS}/${workspace.settings.publisher}`;
  const from = (await transport.list()).get(ref);
  if (from && refs.read(trackingRef(remote.name, ref)) !== from) await transport.download(new Map([[ref, from]]), []);
  const before = from ? readDigest(objects, from) : [];
  const held = new Set(
    listStates(workspace).flatMap(({ name, held }) => (held && released && !released.includes(name) ? name : [])),
  );
  const result = buildDigest(workspace, (name) => !held.has(name) || before.some(({ trace }) => trace === name));
  // An edit of a table moves its trace's commit and time, and changes none of its notes.
  const notesIn = (traces: Knowledge[]): string =>
    JSON.stringify(traces.map(({ commit: _commit, time: _time, ...rest }) => rest));
  if (notesIn(before) === notesIn(result.digest.traces)) return result;

  const to = await withDraft(objects, async (draft) => {
    const oid = await draft.writeBlob(Buffer.from(`${JSON.stringify(result.digest, null, 2)}\n`));
    const tree = await draft.writeTree([{ name: DIGEST_FILE, mode: FILE_MODE, oid }]);
    const commit = await draft.writeCommit({
      tree,
      parents: from ? [from] : [],
      author: workspace.author,
      time: workspace.now(),
      message: 'publish confirmed notes',
    });
    await draft.flush();
    return commit;
  });
  const reason = (await transport.upload([{ ref, from, to }], from ? [from] : [])).get(ref);
  if (reason !== undefined) throw rejection(reason);
  await trackRemoteRef(workspace, remote.name, ref, to);
  return { ...result, changed: true };
}
