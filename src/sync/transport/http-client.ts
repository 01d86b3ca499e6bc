import { setTimeout as sleep } from 'node:timers/promises';
import type { Workspace } from '../../store/workspace.ts';
import { TqlError } from '../../tql/errors.ts';
import { Credentials, isExposed } from './credentials.ts';
import type { HttpSettings } from './git-settings.ts';
import { reasonInBody } from './host-words.ts';
import {
  asksForLogin,
  BeyondOurClient,
  explain,
  type Refusal,
  refused,
  refusedByProxy,
  refusedLogin,
} from './http-errors.ts';
import { type Body, type Response, send } from './request.ts';
import { type Route, routeTo } from './route.ts';
import { type Connection, DEFAULT_TIMEOUT_SECONDS, unreachable } from './transport.ts';
import { isSameHost, redactUrl } from './url.ts';

export type Service = 'git-upload-pack' | 'git-receive-pack';

/** Some hosts send a client to their web pages unless its name begins with `git/`. */
const USER_AGENT = 'git/2.0 (tqlstore)';
const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 10;
/** The pauses before each further try, unless the host names its own. */
const PAUSE_SECONDS = [0.5, 1, 2];
/** A host that asks for a longer pause than this, and than the limit on silence, is not waited for. */
const LONGEST_PAUSE_SECONDS = 60;
const ERROR_BYTES = 16 * 1024;

function isPassing(status: number): boolean {
  return status === 429 || (status >= 500 && status !== 501 && status !== 505);
}

/** `Retry-After` is a number of seconds, or a time on the host's clock. */
function retrySeconds({ 'retry-after': after, date }: Response['headers']): number | undefined {
  if (after === undefined) return undefined;
  const seconds = /^\d+$/.test(after)
    ? Number(after)
    : (Date.parse(after) - (Date.parse(date ?? '') || Date.now())) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, Math.ceil(seconds));
}

async function startOf(body: Response['body']): Promise<string> {
  let bytes = Buffer.alloc(0);
  try {
    for await (const piece of body) {
      bytes = Buffer.concat([bytes, piece]);
      if (bytes.length >= ERROR_BYTES) break;
    }
  } catch {
    // The status still says what went wrong.
  }
  return bytes.toString('utf8', 0, ERROR_BYTES);
}

/** Requests to one repository. It follows redirects, logs in when it is asked to, and waits for a host that is busy. */
export class HttpClient {
  /** The address as it may be shown. */
  readonly shown: string;
  /** Whether a request was sent again after the host may already have acted on it. */
  hasRepeated = false;
  private readonly first: URL;
  private readonly seconds: number;
  private base: string;
  private route: Route;
  private credentials: Credentials;

  constructor(
    private readonly workspace: Workspace,
    address: string,
    private readonly settings: HttpSettings,
    private readonly connection: Connection,
  ) {
    this.first = new URL(address);
    this.seconds = connection.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS;
    this.shown = redactUrl(address).replace(/\/+$/, '');
    this.base = this.shown;
    this.route = routeTo(this.first, settings, connection);
    this.credentials = this.credentialsFor(this.first);
  }

  /** Whether the token may go to the address that the user gave. */
  get mayUseToken(): boolean {
    return !isExposed(this.first, this.route.proxy);
  }

  /** Without a body, asks a service for its refs. `read` is given the answer, if that is a success. */
  async request<T>(
    service: Service,
    body: Body | undefined,
    read: (answer: Response['body']) => Promise<T>,
  ): Promise<T> {
    let response: Response | undefined;
    try {
      response = await this.answer(service, body);
      return await read(response.body);
    } catch (error) {
      throw explain(error, this.shown, this.route.proxy, this.seconds);
    } finally {
      response?.close();
    }
  }

  private async answer(service: Service, body: Body | undefined): Promise<Response> {
    const path = body ? `/${service}` : `/info/refs?service=${service}`;
    const pauses = [...PAUSE_SECONDS];
    for (let redirects = 0; ; ) {
      const { proxy } = this.route;
      if (proxy && !/^https?:$/.test(proxy.protocol))
        throw new BeyondOurClient('remote_unreachable', `the proxy ${proxy.host} is no http proxy`, 'install git');
      const url = new URL(this.base + path);
      const headers = this.headers(service, body);
      const response = await send({ ...this.route, url, headers, body, seconds: this.seconds });
      if (response.status === 200) {
        await this.credentials.report('approve');
        return response;
      }
      const refusal = await this.refusalIn(response);
      const { status, challenge } = refusal;
      const { location } = response.headers;
      if (proxy && response.isFromProxy) throw refusedByProxy(this.shown, proxy, refusal);
      if (location && REDIRECTS.includes(status)) {
        if (++redirects > MOST_REDIRECTS) throw unreachable(this.shown, 'it redirects without end');
        this.follow(url, new URL(location, url), path);
      } else if (asksForLogin(status) || (status === 403 && refusal.retrySeconds === undefined)) {
        if (status === 403 || !(await this.credentials.advance(challenge)))
          throw refusedLogin(this.shown, refusal, this.credentials.hint, this.credentials.wereSent);
      } else {
        const usual = isPassing(status) ? pauses.shift() : undefined;
        const pause = usual && (refusal.retrySeconds ?? usual);
        if (pause === undefined || pause > Math.max(this.seconds, LONGEST_PAUSE_SECONDS))
          throw refused(this.shown, refusal);
        this.workspace.notify('info', undefined, `${this.shown} answered HTTP ${status}; trying again in ${pause} s`);
        this.hasRepeated ||= body !== undefined;
        await sleep(pause * 1000);
      }
    }
  }

  private headers(service: Service, body: Body | undefined): Record<string, string> {
    const login = this.credentials.current;
    return {
      'User-Agent': USER_AGENT,
      Pragma: 'no-cache',
      Accept: body ? `application/x-${service}-result` : '*/*',
      ...(body && { 'Content-Type': `application/x-${service}-request` }),
      ...(login && { Authorization: `Basic ${Buffer.from(`${login.username}:${login.password}`).toString('base64')}` }),
    };
  }

  private async refusalIn({ status, headers, body, isFromProxy }: Response): Promise<Refusal> {
    const text = await startOf(body);
    const secret = this.credentials.current?.password;
    return {
      status,
      reason: reasonInBody(secret ? text.replaceAll(secret, '***') : text),
      challenge: headers[isFromProxy ? 'proxy-authenticate' : 'www-authenticate'] ?? '',
      retrySeconds: retrySeconds(headers),
    };
  }

  /** A redirect moves the whole repository, so every later request goes to the new address. */
  private follow(from: URL, to: URL, path: string): void {
    const [ending = ''] = path.split('?');
    const place = to.origin + to.pathname;
    if (!place.endsWith(ending)) {
      const hint = 'check the address; if that page is for signing in, use a token, or an ssh address';
      throw new TqlError('remote_unreachable', `${this.shown} redirects to ${place}, which is no repository`, hint);
    }
    if (to.protocol !== 'https:' && to.protocol !== from.protocol)
      throw unreachable(this.shown, `it redirects to ${to.origin}, which is not encrypted`);
    this.base = place.slice(0, -ending.length);
    if (to.origin === from.origin) return;
    const moved = new URL(this.base);
    this.route = routeTo(moved, this.settings, this.connection);
    if (isSameHost(this.first, moved))
      Object.assign(moved, { username: this.first.username, password: this.first.password });
    else this.workspace.notify('warning', undefined, `${this.shown} redirects to ${this.base}, on another host`);
    this.credentials = this.credentialsFor(moved);
  }

  private credentialsFor(url: URL): Credentials {
    const elsewhere = `TQLSTORE_TOKEN does not follow a redirect to another host; if you trust it, make ${this.base} the remote`;
    if (!isSameHost(this.first, url)) return new Credentials(url, this.connection, elsewhere);
    const exposed = 'TQLSTORE_TOKEN is not sent over plain http; use https';
    return new Credentials(url, this.connection, isExposed(url, this.route.proxy) ? exposed : undefined);
  }
}
