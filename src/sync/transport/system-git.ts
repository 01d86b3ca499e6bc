import type { Oid } from '../../store/git/object.ts';
import type { Workspace } from '../../store/workspace.ts';
import { TqlError } from '../../tql/errors.ts';
import { hostWords } from './host-words.ts';
import { type GitRun, patience, runGit } from './run-git.ts';
import {
  type Connection,
  otherHash,
  type RefUpdate,
  refusalOf,
  silent,
  type Transport,
  unreachable,
} from './transport.ts';
import { redactUrl } from './url.ts';

const SETTINGS = [
  'gc.auto=0',
  'maintenance.auto=false',
  'core.fsync=all',
  'protocol.ext.allow=never',
  'push.followTags=false',
];
/** Keeps a command line well under every system's limit. */
const REFS_A_PUSH = 300;

/** ssh, paths, and the https that our own client cannot reach, through the system's git. */
export class SystemGit implements Transport {
  constructor(
    private readonly workspace: Workspace,
    private readonly url: string,
    private readonly connection: Connection,
    private readonly settings: readonly string[] = [],
  ) {}

  async list(): Promise<Map<string, Oid>> {
    const { stdout } = this.checked(await this.git(['ls-remote', '--heads', '--', this.url]));
    if (/^[0-9a-f]{64}\t/.test(stdout)) throw otherHash(redactUrl(this.url));
    return new Map(Array.from(stdout.matchAll(/^([0-9a-f]{40})\t(.+)$/gm), ([, oid = '', ref = '']) => [ref, oid]));
  }

  /** Git works out for itself what is already here. */
  async download(wanted: ReadonlyMap<string, Oid>): Promise<void> {
    const args = [
      'fetch',
      '--progress',
      '--no-tags',
      '--no-write-fetch-head',
      '--no-recurse-submodules',
      '--stdin',
      '--',
      this.url,
    ];
    this.checked(await this.git(args, `${[...wanted.keys()].join('\n')}\n`));
    this.workspace.objects.rescan();
  }

  async upload(updates: readonly RefUpdate[]): Promise<Map<string, string>> {
    const refused = new Map<string, string>();
    for (let start = 0; start < updates.length; start += REFS_A_PUSH) {
      const batch = updates.slice(start, start + REFS_A_PUSH);
      const specs = batch.map(({ ref, to = '' }) => `${to}:${ref}`);
      const leases = batch.flatMap(({ ref, from = '', to, replaces }) =>
        replaces || !to ? `--force-with-lease=${ref}:${from}` : [],
      );
      const run = await this.git([
        'push',
        '--porcelain',
        '--progress',
        '--no-verify',
        ...leases,
        '--',
        this.url,
        ...specs,
      ]);
      const said = run.stderr.match(/^remote: .*/gm)?.join('\n') ?? '';
      const rejections = [...run.stdout.matchAll(/^!\t\S*:(\S+)\t(.*)$/gm)];
      if (rejections.length === 0) this.checked(run);
      for (const [, ref = '', status = ''] of rejections) refused.set(ref, refusalOf(status, said));
    }
    return refused;
  }

  private git(args: string[], input?: string): Promise<GitRun> {
    const onStderr = (text: string): void => {
      const [, task, done, total] =
        [...text.matchAll(/(Receiving|Writing) objects: +\d+% \((\d+)\/(\d+)\)/g)].at(-1) ?? [];
      if (task) this.workspace.progress(task === 'Writing' ? 'sending' : 'receiving', Number(done), Number(total));
    };
    const options = [
      `--git-dir=${this.workspace.objects.gitdir}`,
      ...[...SETTINGS, ...this.settings].flatMap((setting) => ['-c', setting]),
    ];
    return runGit(this.connection, { args: [...options, ...args], input, onStderr });
  }

  private checked(run: GitRun): GitRun {
    const url = redactUrl(this.url);
    if (run.outcome === 'done') return run;
    if (run.outcome === 'silent') throw silent(url, patience(this.connection));
    if (run.outcome === 'absent')
      throw new TqlError(
        'remote_unreachable',
        `${url} needs git, which is not installed`,
        'install git, or use an https remote',
      );
    if (/does not support this repository's hash algorithm/.test(run.stderr)) throw otherHash(url);
    // Git ends with advice that is the same for every cause.
    const [cause = ''] = run.stderr.replaceAll(this.url, url).split(/^fatal: Could not read from remote/m);
    const reason = hostWords(cause) || 'git failed';
    if (/Authentication failed|could not read (Username|Password)|returned error: 40[13]/.test(run.stderr)) {
      const hint = 'check that `git ls-remote` works for that address';
      throw new TqlError('remote_auth', `${url} refused the credentials: ${reason}`, hint);
    }
    if (/Permission denied \(|Host key verification/.test(run.stderr)) {
      throw new TqlError(
        'remote_auth',
        `${url} refused the login: ${reason}`,
        'check that `ssh` to that host works, with your key in its agent',
      );
    }
    if (/not appear to be a git repository/.test(run.stderr)) {
      throw new TqlError(
        'remote_unreachable',
        `${url} is not a git repository`,
        'check the address, or make one there with `git init --bare`',
      );
    }
    throw unreachable(url, reason);
  }
}
