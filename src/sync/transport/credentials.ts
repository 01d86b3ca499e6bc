import type { GitAuth } from 'isomorphic-git';
import { runGit } from './run-git.ts';
import type { Connection } from './transport.ts';

/** Finds a login for an http remote: the token if there is one, else what git's credential helper has. */
export class Credentials {
  private fromHelper: string | undefined;

  constructor(
    private readonly url: URL,
    private readonly connection: Connection,
  ) {}

  /** Whether a secret would cross a network unencrypted. */
  get isExposed(): boolean {
    return this.url.protocol === 'http:' && !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(this.url.hostname);
  }

  async find(): Promise<GitAuth | undefined> {
    const { token } = this.connection;
    const username = decodeURIComponent(this.url.username);
    if (token && !this.isExposed) return { username: username || 'x-access-token', password: token };
    const { protocol, host, pathname } = this.url;
    const asked = `protocol=${protocol.slice(0, -1)}\nhost=${host}\npath=${pathname.slice(1)}\n${/^[^\n]+$/.test(username) ? `username=${username}\n` : ''}\n`;
    const { outcome, stdout } = await runGit(this.connection, { args: ['credential', 'fill'], input: asked });
    if (outcome !== 'done') return undefined;
    this.fromHelper = stdout;
    const field = (name: string): string | undefined => new RegExp(`^${name}=(.*)$`, 'm').exec(stdout)?.[1];
    return { username: field('username'), password: field('password') };
  }

  /** Lets the helper keep a login that worked, or forget one that did not. */
  async report(verdict: 'approve' | 'reject'): Promise<void> {
    if (this.fromHelper) await runGit(this.connection, { args: ['credential', verdict], input: this.fromHelper });
    this.fromHelper = undefined;
  }
}
