import { withLock } from '../../store/disk/lock.ts';
import { eraseDownload } from '../../store/edit/erase.ts';
import type { Oid } from '../../store/git/object.ts';
import { publisherOf } from '../../store/memory/publisher.ts';
import { erasePurged } from '../../store/operations/purge.ts';
import { type Remote, updateSettings } from '../../store/settings.ts';
import type { Workspace } from '../../store/workspace.ts';
import { unique } from '../../tql/collections.ts';
import type { Connection } from '../transport/transport.ts';
import { connect } from './connect.ts';
import { learnDeletions } from './deletions.ts';
import { Link } from './link.ts';
import { learnMemoryOnly } from './memory-only.ts';
import { learnPurges } from './purges.ts';

/** Gives a copied workspace a digest of its own. */
async function settlePublisher({ gitdir, settings }: Workspace): Promise<void> {
  const { publisher, home } = settings;
  if (JSON.stringify(publisherOf(gitdir, settings)) === JSON.stringify({ publisher, home })) return;
  await updateSettings(gitdir, (current) => ({ ...current, ...publisherOf(gitdir, current) }));
}

/**
 * The one way to a remote. It learns what the remote says of itself, runs `work`, and leaves nothing of a purged
 * history behind. Its lock keeps a purge from dropping objects that are on their way in or out.
 */
export async function visit<T>(
  workspace: Workspace,
  known: Remote,
  { learnsPurpose = true, ...connection }: Connection & { learnsPurpose?: boolean },
  work: (link: Link) => Promise<T>,
): Promise<T> {
  const transport = await connect(workspace, known, connection);
  let link: Link | undefined;
  let unwanted: Oid[] = [];
  try {
    return await withLock(workspace.gitdir, `fetch-${known.name}`, async () => {
      const remote = workspace.settings.remotes.find(({ name }) => name === known.name) ?? known;
      link = new Link(workspace, remote, transport, await transport.list());
      await settlePublisher(workspace);
      unwanted = await learnPurges(link);
      if (learnsPurpose) await learnMemoryOnly(link);
      await learnDeletions(link);
      return work(link);
    });
  } finally {
    if (unwanted.length > 0) await eraseDownload(workspace, unwanted);
    await link?.remember({ refused: link.purged.size > 0 ? unique(link.purged.values()) : undefined });
    await erasePurged(workspace);
  }
}
