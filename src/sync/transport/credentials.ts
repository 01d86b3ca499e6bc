import { unique } from '../../tql/collections.ts';
import { runGit } from './run-git.ts';
import type { Connection } from './transport.ts';
import { isLoopback, percentDecoded } from './url.ts';

export interface Login {
  username: string;
  password: string;
}

/** Bitbucket wants one name with a repository's or a workspace's token, and another with a person's. */
const BITBUCKET_USERS = ['x-token-auth', 'x-bitbucket-api-token-auth'];
/** GitHub's name for a token. GitLab, Azure DevOps and Gitea take any. */
const TOKEN_USER = 'x-access-token';

/** The user names to try with a token, for an address and what the host said when it asked for a login. */
export function tokenUsers(url: URL, challenge = ''): string[] {
  const own = url.username ? [percentDecoded(url.username)] : [];
  if (/bitbucket/i.test(url.hostname + challenge)) return unique([...own, ...BITBUCKET_USERS]);
  return own.length > 0 ? own : [TOKEN_USER];
}

/** Whether a secret would cross a network unencrypted. */
export function isExposed(url: URL, proxy: URL | undefined): boolean {
  return url.protocol === 'http:' && !(isLoopback(url) && (!proxy || isLoopback(proxy)));
}

/** The logins for one host, in turn: that in its address, and then the token or else what git's helper has. */
export class Credentials {
  /** The login to send, if there is one yet. */
  current: Login | undefined;
  private hasFailed = false;
  private left: Login[] | undefined;
  private fromHelper: string | undefined;

  constructor(
    private readonly url: URL,
    private readonly connection: Connection,
    /** Why the token is not for this host, if it is not. */
    private readonly withheld?: string,
  ) {
    if (url.password) this.current = { username: percentDecoded(url.username), password: percentDecoded(url.password) };
  }

  get wereSent(): boolean {
    return this.hasFailed || this.current !== undefined;
  }

  get hint(): string {
    return (
      (this.connection.token && this.withheld) ||
      "set TQLSTORE_TOKEN to a token that may read and write it, or store a login in git's credential helper"
    );
  }

  /** Takes the next login, once the host has asked for one. False if none is left. */
  async advance(challenge: string): Promise<boolean> {
    this.hasFailed = this.wereSent;
    await this.report('reject');
    this.left ??= await this.find(challenge);
    this.current = this.left.shift();
    return this.current !== undefined;
  }

  /** Lets the helper keep a login that worked, or forget one that did not. */
  async report(verdict: 'approve' | 'reject'): Promise<void> {
    if (this.fromHelper) await runGit(this.connection, { args: ['credential', verdict], input: this.fromHelper });
    this.fromHelper = undefined;
  }

  private async find(challenge: string): Promise<Login[]> {
    const { token: password } = this.connection;
    if (password && !this.withheld) return tokenUsers(this.url, challenge).map((username) => ({ username, password }));
    const { protocol, host, pathname } = this.url;
    const username = percentDecoded(this.url.username);
    const asked = `protocol=${protocol.slice(0, -1)}\nhost=${host}\npath=${pathname.slice(1)}\n${/^\P{Cc}+$/u.test(username) ? `username=${username}\n` : ''}\n`;
    const { outcome, stdout } = await runGit(this.connection, { args: ['credential', 'fill'], input: asked });
    if (outcome !== 'done') return [];
    this.fromHelper = stdout;
    const field = (name: string): string => new RegExp(`^${name}=(.*)$`, 'm').exec(stdout)?.[1] ?? '';
    return [{ username: field('username'), password: field('password') }];
  }
}
