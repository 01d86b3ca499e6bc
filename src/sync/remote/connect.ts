import type { Remote } from '../../store/settings.ts';
import type { Workspace } from '../../store/workspace.ts';
import type { Connection, Transport } from '../transport/transport.ts';
import { checkUrl, isHttp } from '../transport/url.ts';

export async function connect(workspace: Workspace, remote: Remote, connection: Connection): Promise<Transport> {
  const url = checkUrl(remote.url, workspace.root);
  if (isHttp(url)) return new (await import('../transport/http.ts')).Http(workspace, url, connection);
  return new (await import('../transport/system-git.ts')).SystemGit(workspace, url, connection);
}
