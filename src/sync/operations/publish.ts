import type { Workspace } from '../../store/workspace.ts';
import { connect } from '../remote/connect.ts';
import { buildDigest, type PublishResult, publishDigest } from '../remote/digest.ts';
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
  if (options.dryRun) return buildDigest(workspace, () => true);
  const remote = findRemote(workspace, options.remote);
  return publishDigest(workspace, remote, await connect(workspace, remote, options), {});
}
