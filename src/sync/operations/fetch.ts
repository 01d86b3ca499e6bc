import type { Batch } from '../../store/operations/failure.ts';
import { followOrigins } from '../../store/operations/follow-origins.ts';
import type { Workspace } from '../../store/workspace.ts';
import { type FetchResult, fetchedNames, fetchRefs } from '../remote/fetch-refs.ts';
import { visit } from '../remote/visit.ts';
import { findRemote, type RemoteOptions } from './remotes.ts';

/**
 * Downloads traces and digests, and changes no working file but those whose recalled notes were corrected.
 *
 * @example
 * const { results } = await fetch(workspace, { token: secret });
 */
export async function fetch(workspace: Workspace, options: RemoteOptions = {}): Promise<Batch<FetchResult>> {
  const remote = findRemote(workspace, options.remote);
  const { results, failures } = await visit(workspace, remote, options, (link) => fetchRefs(link, options.traces));
  await followOrigins(workspace, fetchedNames(workspace, results));
  return { results, failures };
}
