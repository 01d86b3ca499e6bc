import fs from 'node:fs';
import type { GitAuth, HttpClient } from 'isomorphic-git';
import { request } from 'isomorphic-git/http/node';
import { GitRemoteHTTP } from 'isomorphic-git/managers';
import { systemCode, toTqlError } from '../../store/disk/system-errors.ts';
import type { Oid } from '../../store/git/object.ts';
import { PackWriter } from '../../store/git/pack-writer.ts';
import type { Workspace } from '../../store/workspace.ts';
import { isRecord, unique } from '../../tql/collections.ts';
import { messageOf, TqlError } from '../../tql/errors.ts';
import { MB } from '../../tql/limits.ts';
import { Credentials } from './credentials.ts';
import { FLUSH, packet, packets, sideBand } from './packets.ts';
import { missingObjects, receivePack } from './packs.ts';
import {
  type Connection,
  DEFAULT_TIMEOUT_SECONDS,
  type RefUpdate,
  silent,
  type Transport,
  unreachable,
} from './transport.ts';
import { redactUrl } from './url.ts';

type Service = 'git-upload-pack' | 'git-receive-pack';

const NO_COMMIT = '0'.repeat(40);
/** A body up to this size is sent with its length, which every server takes. A larger one is streamed. */
const BUFFERED = 16 * MB;

/**
 * http(s), on isomorphic-git's client and its handling of logins. Its `fetch` and `push` move one branch an exchange
 * and write refs before objects, so the two requests of git's protocol are made here.
 */
export class Http implements Transport {
  private readonly url: string;
  private readonly credentials: Credentials;
  private auth: GitAuth = {};

  constructor(
    private readonly workspace: Workspace,
    address: string,
    private readonly connection: Connection,
  ) {
    const parsed = new URL(address);
    this.url = redactUrl(address).replace(/\/+$/, '');
    this.credentials = new Credentials(parsed, connection);
    if (parsed.password)
      this.auth = { username: decodeURIComponent(parsed.username), password: decodeURIComponent(parsed.password) };
  }

  list(): Promise<Map<string, Oid>> {
    return this.exchange((http) => this.discover(http, 'git-upload-pack'));
  }

  download(wanted: ReadonlyMap<string, Oid>, present: readonly Oid[]): Promise<void> {
    const wants = unique(wanted.values()).map((oid, index) =>
      packet(`want ${oid}${index === 0 ? ' side-band-64k ofs-delta' : ''}\n`),
    );
    const body = [...wants, FLUSH, ...unique(present).map((oid) => packet(`have ${oid}\n`)), packet('done\n')];
    return this.exchange(async (http) => receivePack(this.workspace, await this.post(http, 'git-upload-pack', body)));
  }

  async upload(updates: readonly RefUpdate[], present: readonly Oid[]): Promise<Map<string, string>> {
    const { objects, gitdir } = this.workspace;
    const commands = updates.map(({ ref, from = NO_COMMIT, to = NO_COMMIT }, index) =>
      packet(`${from} ${to} ${ref}${index === 0 ? '\0report-status side-band-64k' : ''}\n`),
    );
    const pack = new PackWriter(gitdir);
    try {
      const tips = updates.flatMap(({ to }) => to ?? []);
      const missing = missingObjects(objects, tips, present);
      for (const [done, oid] of missing.entries()) {
        this.workspace.progress('packing', done, missing.length);
        await pack.add(oid, objects.read(oid));
      }
      await pack.seal();
      const report = await this.exchange(async (http, touch) => {
        await this.discover(http, 'git-receive-pack');
        const pieces: Buffer[] = [];
        for await (const piece of await this.post(
          http,
          'git-receive-pack',
          // The protocol forbids a pack after nothing but deletions.
          tips.length > 0 ? this.packBody([...commands, FLUSH], pack.path, touch) : [...commands, FLUSH],
        ))
          pieces.push(piece);
        const lines: string[] = [];
        for await (const line of packets(pieces)) lines.push(line.toString().trim());
        if (lines.length === 0) throw new Error('the transfer was cut short');
        return lines;
      });
      const reasonFor = (ref: string): string =>
        report.find((line) => line.startsWith(`ng ${ref} `))?.slice(ref.length + 4) ?? report[0] ?? '';
      return new Map(
        updates.filter(({ ref }) => !report.includes(`ok ${ref}`)).map(({ ref }) => [ref, reasonFor(ref)]),
      );
    } finally {
      pack.discard();
    }
  }

  private packBody(commands: Buffer[], path: string, touch: () => void): Buffer[] | AsyncIterable<Buffer> {
    const { size } = fs.statSync(path);
    if (size <= BUFFERED) return [...commands, fs.readFileSync(path)];
    const { workspace } = this;
    return (async function* () {
      yield* commands;
      const stream = fs.createReadStream(path);
      for await (const piece of stream) {
        touch();
        workspace.progress('sending', stream.bytesRead, size);
        yield piece;
      }
    })();
  }

  private headers(): Record<string, string> {
    const { username = '', password } = this.auth;
    return password === undefined
      ? {}
      : { Authorization: `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}` };
  }

  private async discover(http: HttpClient, service: Service): Promise<Map<string, Oid>> {
    const { refs } = await GitRemoteHTTP.discover({
      http,
      service,
      url: this.url,
      headers: this.headers(),
      protocolVersion: 1,
      onAuth: async () => {
        this.auth = (await this.credentials.find()) ?? {};
        return this.auth.password === undefined ? undefined : this.auth;
      },
      onAuthSuccess: () => this.credentials.report('approve'),
      onAuthFailure: () => this.credentials.report('reject'),
    });
    return refs;
  }

  private async post(
    http: HttpClient,
    service: Service,
    body: Buffer[] | AsyncIterable<Buffer>,
  ): Promise<AsyncIterable<Buffer>> {
    const response = await GitRemoteHTTP.connect({
      http,
      service,
      url: this.url,
      auth: {},
      headers: this.headers(),
      body,
    });
    return sideBand(response.body ?? (async function* () {})());
  }

  /** Runs requests under a watchdog, and turns whatever goes wrong into an error with a remedy. */
  private async exchange<T>(work: (http: HttpClient, touch: () => void) => Promise<T>): Promise<T> {
    const seconds = this.connection.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS;
    const abort = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const touch = (): void => {
      clearTimeout(timer);
      timer = setTimeout(() => abort.abort(), seconds * 1000);
    };
    const watched = async function* (body: AsyncIterable<Uint8Array> | Uint8Array[]): AsyncGenerator<Uint8Array> {
      for await (const piece of body) {
        touch();
        yield piece;
      }
      clearTimeout(timer);
    };
    const http: HttpClient = {
      request: async (options) => {
        touch();
        const response = await request({ ...options, signal: abort.signal });
        if (response.statusCode !== 200) clearTimeout(timer);
        return { ...response, body: watched(response.body ?? []) };
      },
    };
    try {
      return await work(http, touch);
    } catch (error) {
      throw abort.signal.aborted ? silent(this.url, seconds) : this.explain(error);
    } finally {
      clearTimeout(timer);
      abort.abort();
    }
  }

  private explain(error: unknown): TqlError {
    if (error instanceof TqlError || (error instanceof Error && 'path' in error) || systemCode(error) === 'ENOSPC')
      return toTqlError(error);
    const status =
      error instanceof Error && 'data' in error && isRecord(error.data) ? error.data.statusCode : undefined;
    if (status === 401 || status === 403) {
      const hint =
        this.credentials.isExposed && this.connection.token
          ? 'TQLSTORE_TOKEN is not sent over plain http; use https'
          : "set TQLSTORE_TOKEN to a token that may read and write it, or store a login in git's credential helper";
      return new TqlError('remote_auth', `${this.url} refused the credentials (HTTP ${status})`, hint);
    }
    if (status !== undefined)
      return unreachable(
        this.url,
        status === 404 ? 'there is no such repository (HTTP 404)' : `the server answered HTTP ${status}`,
      );
    const reasons: Record<string, string> = {
      ECONNREFUSED: 'the connection was refused',
      ECONNRESET: 'the transfer was cut short',
      ENOTFOUND: 'there is no such host',
      SmartHttpError: 'the answer is not that of a git server',
    };
    return unreachable(this.url, reasons[systemCode(error) ?? ''] ?? messageOf(error).split('\n')[0] ?? '');
  }
}
