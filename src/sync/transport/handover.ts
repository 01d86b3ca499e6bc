import { system } from '../../store/disk/system.ts';
import type { Workspace } from '../../store/workspace.ts';
import { TqlError } from '../../tql/errors.ts';
import { tokenUsers } from './credentials.ts';
import type { GitSettings } from './git-settings.ts';
import { Http } from './http.ts';
import { HttpClient } from './http-client.ts';
import { BeyondOurClient } from './http-errors.ts';
import { needsGit } from './route.ts';
import { SystemGit } from './system-git.ts';
import type { Connection, Transport } from './transport.ts';
import { redactUrl } from './url.ts';

/** It reads the login from its environment, since a command line is there for all to see. */
const TOKEN_HELPER = '!f() { printf "username=%s\\npassword=%s\\n" "$TQLSTORE_USER" "$TQLSTORE_TOKEN"; }; f';

/** Git, with the token as its only login for that one host. */
function gitWithToken(workspace: Workspace, address: string, url: URL, connection: Connection): Transport {
  const { token, environment = system.environment } = connection;
  if (!token) return new SystemGit(workspace, address, connection);
  const login = { TQLSTORE_USER: tokenUsers(url)[0], TQLSTORE_TOKEN: token };
  const helper = `credential.${url.origin}.helper`;
  const settings = [`${helper}=`, `${helper}=${TOKEN_HELPER}`];
  return new SystemGit(workspace, address, { ...connection, environment: { ...environment, ...login } }, settings);
}

/**
 * An http(s) remote at `url`, which the user wrote as `address`. Our own client goes first, since it can wait for a busy
 * host and show its reasons. Git takes over, where it is installed, when the network needs something that only it has.
 */
export async function overHttp(
  workspace: Workspace,
  { address, url }: { address: string; url: string },
  git: GitSettings,
  connection: Connection,
): Promise<Transport> {
  const settings = await git.http(redactUrl(url));
  const client = new HttpClient(workspace, url, settings, connection);
  const token = client.mayUseToken ? connection.token : undefined;
  const fallback = gitWithToken(workspace, address, new URL(url), { ...connection, token });
  let current = needsGit(settings, connection) ? fallback : new Http(workspace, client);

  const run = async <T>(work: (transport: Transport) => Promise<T>): Promise<T> => {
    try {
      return await work(current);
    } catch (error) {
      if (!(error instanceof BeyondOurClient)) throw error;
      // If git is absent or gets no further, the first failure has the better remedy.
      await fallback.list().catch((second: unknown) => {
        const gotFurther = second instanceof TqlError && second.code === 'remote_auth' && error.code !== second.code;
        throw gotFurther ? second : error;
      });
      current = fallback;
      return work(current);
    }
  };
  return {
    list: () => run((transport) => transport.list()),
    download: (wanted, present) => run((transport) => transport.download(wanted, present)),
    upload: (updates, present) => run((transport) => transport.upload(updates, present)),
  };
}
