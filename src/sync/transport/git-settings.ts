import type { Workspace } from '../../store/workspace.ts';
import { runGit } from './run-git.ts';
import type { Connection } from './transport.ts';

/** Git's `http.*` settings for one address, by their names in lower case. */
export type HttpSettings = ReadonlyMap<string, string>;

/** Where an address leads under `url.<base>.insteadOf` and `pushInsteadOf`. */
export interface Addresses {
  fetch: string;
  push: string;
}

/** The user's settings for git, as git itself reads them for the store. Where it is not installed there are none. */
export class GitSettings {
  constructor(
    private readonly workspace: Workspace,
    private readonly connection: Connection,
  ) {}

  async addresses(url: string): Promise<Addresses> {
    const rules = await this.entries('--get-regexp', '^url\\..*insteadof$');
    const rewritten = (suffix: string): string | undefined => {
      const [longest] = rules
        .filter(([key, start]) => key.endsWith(suffix) && url.startsWith(start))
        .sort(([, a], [, b]) => b.length - a.length);
      return longest && longest[0].slice('url.'.length, -suffix.length) + url.slice(longest[1].length);
    };
    const fetch = rewritten('.insteadof') ?? url;
    return { fetch, push: rewritten('.pushinsteadof') ?? fetch };
  }

  async http(url: string): Promise<HttpSettings> {
    const entries = await this.entries('--get-urlmatch', 'http', url);
    const settings = new Map(entries.map(([key, value]) => [key.slice('http.'.length), value]));
    if (!settings.has('sslcainfo')) return settings;
    // Only git knows what `~` and `%(prefix)` stand for.
    const [path = ''] = await this.read('--path', '--get-urlmatch', 'http.sslcainfo', url);
    return settings.set('sslcainfo', path);
  }

  private async entries(...args: string[]): Promise<[key: string, value: string][]> {
    return (await this.read(...args)).map((entry) => {
      const [key = '', ...lines] = entry.split('\n');
      return [key, lines.join('\n')];
    });
  }

  private async read(...args: string[]): Promise<string[]> {
    const call = { args: [`--git-dir=${this.workspace.gitdir}`, 'config', '--null', ...args] };
    // The limit on a remote's silence is not meant for this.
    const { stdout } = await runGit({ environment: this.connection.environment }, call);
    return stdout.split('\0').filter(Boolean);
  }
}
