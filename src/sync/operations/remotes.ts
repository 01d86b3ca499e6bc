import { forgetDeletions, forgetRemoteRefs } from '../../store/edit/tracking.ts';
import { advancePurge } from '../../store/operations/purge.ts';
import { changeRemote, type Remote, updateSettings } from '../../store/settings.ts';
import { unfinishedPurges } from '../../store/working/purged.ts';
import type { Workspace } from '../../store/workspace.ts';
import { TqlError } from '../../tql/errors.ts';
import { unknownName } from '../../tql/wording.ts';
import { setPurpose } from '../remote/memory-only.ts';
import { visit } from '../remote/visit.ts';
import type { Connection } from '../transport/transport.ts';
import { checkUrl, redactUrl } from '../transport/url.ts';

export type { Connection } from '../transport/transport.ts';

/** What every operation on a remote takes. */
export interface RemoteOptions extends Connection {
  /** Without it, `origin`, or the only remote. */
  remote?: string;
  /** Without any, all of them. */
  traces?: string[];
}

export type RemoteInfo = Pick<Remote, 'name' | 'url' | 'memoryOnly'>;

function describe({ name, url, memoryOnly }: Remote): RemoteInfo {
  return { name, url: redactUrl(url), memoryOnly };
}

export function findRemote(workspace: Workspace, name?: string): Remote {
  const { remotes } = workspace.settings;
  const remote =
    remotes.find((candidate) => candidate.name === (name ?? 'origin')) ??
    (name === undefined && remotes.length === 1 ? remotes[0] : undefined);
  if (remote) return remote;
  if (remotes.length === 0)
    throw new TqlError('not_found', 'this workspace has no remote', 'add one: tqlstore remote add origin <url>');
  throw unknownName(
    'remote',
    name ?? 'origin',
    remotes.map((candidate) => candidate.name),
  );
}

/**
 * The workspace's remotes. A login in a URL is left out.
 *
 * @example
 * const [origin] = await listRemotes(workspace);
 */
export async function listRemotes(workspace: Workspace): Promise<RemoteInfo[]> {
  return workspace.settings.remotes.map(describe);
}

/**
 * Adds a remote: https, ssh or a path. One that is `memoryOnly` is never sent a table, and the first push
 * marks it so for everyone, unless it holds tables already.
 *
 * @example
 * await addRemote(workspace, { name: 'origin', url: 'https://git.example.com/data/meanings.git' });
 */
export async function addRemote(
  workspace: Workspace,
  options: { name: string; url: string; memoryOnly?: boolean },
): Promise<RemoteInfo> {
  const { name } = options;
  if (!/^\w[\w-]{0,40}$/.test(name) || name === 'local')
    throw new TqlError('usage', `"${name}" cannot be a remote's name`, 'use letters, digits, - and _, as in origin');
  const url = checkUrl(options.url, workspace.options.dir);
  const isKnownSo = workspace.settings.remotes.some((other) => other.url === url && other.memoryOnly);
  const remote: Remote = { name, url, memoryOnly: options.memoryOnly || isKnownSo };
  await updateSettings(workspace.gitdir, (settings) => {
    if (settings.remotes.some((other) => other.name.toLowerCase() === name.toLowerCase())) {
      throw new TqlError(
        'exists',
        `there is already a remote ${name}`,
        `remove it first: tqlstore remote remove ${name}`,
      );
    }
    return { ...settings, remotes: [...settings.remotes, remote] };
  });
  return describe(remote);
}

/**
 * Says whether a remote is sent tables, here and by a mark on the remote. Teammates follow a change to memory only by
 * themselves; the other way, each must make it too.
 *
 * @example
 * await setRemote(workspace, { name: 'origin', memoryOnly: true });
 */
export async function setRemote(
  workspace: Workspace,
  options: Connection & { name: string; memoryOnly: boolean },
): Promise<RemoteInfo> {
  const { name } = findRemote(workspace, options.name);
  const { memoryOnly } = options;
  // Rows stop at once, also if the remote cannot be reached.
  if (memoryOnly) await changeRemote(workspace.gitdir, name, { memoryOnly, announced: undefined });
  await visit(workspace, findRemote(workspace, name), { ...options, learnsPurpose: false }, (link) =>
    setPurpose(link, memoryOnly),
  );
  return describe(findRemote(workspace, name));
}

/**
 * Forgets a remote and what was fetched from it. Local traces stay.
 *
 * @example
 * await removeRemote(workspace, { name: 'origin' });
 */
export async function removeRemote(workspace: Workspace, options: { name: string }): Promise<RemoteInfo> {
  const remote = findRemote(workspace, options.name);
  forgetRemoteRefs(workspace, remote.name);
  for (const kind of ['deleting', 'deleted'] as const) forgetDeletions(workspace, kind, remote.name);
  for (const purge of unfinishedPurges(workspace).filter(({ unfinished }) =>
    unfinished.remotes.includes(remote.name),
  )) {
    workspace.notify('warning', purge.name, `its purge never reached ${remote.name}, which may still hold it`);
    await advancePurge(workspace, purge, (left) => ({
      ...left,
      remotes: left.remotes.filter((name) => name !== remote.name),
    }));
  }
  await updateSettings(workspace.gitdir, (settings) => ({
    ...settings,
    remotes: settings.remotes.filter(({ name }) => name !== remote.name),
  }));
  return describe(remote);
}
