import type { Remote } from '../../store/settings.ts';
import type { Workspace } from '../../store/workspace.ts';
import { GitSettings } from '../transport/git-settings.ts';
import { SystemGit } from '../transport/system-git.ts';
import type { Connection, Transport } from '../transport/transport.ts';
import { checkUrl, isHttp } from '../transport/url.ts';

export async function connect(workspace: Workspace, remote: Remote, connection: Connection): Promise<Transport> {
  const address = checkUrl(remote.url, workspace.root);
  const settings = new GitSettings(workspace, connection);
  const transportTo = async (url: string): Promise<Transport> => {
    // Git is given the address as it was written, and rewrites it by the same rules.
    if (!isHttp(url)) return new SystemGit(workspace, address, connection);
    const { overHttp } = await import('../transport/handover.ts');
    return overHttp(workspace, { address, url: checkUrl(url, workspace.root) }, settings, connection);
  };
  const { fetch, push } = await settings.addresses(address);
  const reading = await transportTo(fetch);
  if (push === fetch) return reading;
  const writing = await transportTo(push);
  return {
    list: () => reading.list(),
    download: (wanted, present) => reading.download(wanted, present),
    upload: (updates, present) => writing.upload(updates, present),
  };
}
