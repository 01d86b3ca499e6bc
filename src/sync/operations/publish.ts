import type { Workspace } from '../../store/workspace.ts';
import { buildDigest, type PublishResult, publishDigest } from '../remote/digest.ts';
import { sendPurges } from '../remote/purges.ts';
import { visit } from '../remote/visit.ts';
import type { Connection } from '../transport/transport.ts';
import { findRemote } from './remotes.ts';

/**
 * Shares column names and people's confirmed notes, and no row of data.
 *
 * @example
 * const { digest } = await memoryPublish(workspace, { dryRun: true });
 */
export async function memoryPublish(
  workspace: Workspace,
  options: Connection & { remote?: string; dryRun?: boolean } = {},
): Promise<PublishResult> {
  if (options.dryRun) return buildDigest(workspace).result;
  const remote = findRemote(workspace, options.remote);
  return visit(workspace, remote, options, async (link) => {
    const [unpurged] = await sendPurges(link);
    if (unpurged) throw unpurged.error;
    return publishDigest(link, {});
  });
}
