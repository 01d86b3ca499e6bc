import fs from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { pipeline } from 'node:stream/promises';
import { checkServerIdentity } from 'node:tls';
import { MB } from '../../tql/limits.ts';
import type { Route } from './route.ts';
import { hostOf } from './url.ts';

/** What a POST sends: some packets, and perhaps a pack after them. It can be sent more than once. */
export interface Body {
  packets: Buffer;
  pack?: { path: string; size: number; onSent(bytes: number): void };
}

export interface Request extends Route {
  url: URL;
  headers: Record<string, string>;
  body: Body | undefined;
  /** How long the other end may stay silent. */
  seconds: number;
}

export interface Response {
  status: number;
  headers: http.IncomingHttpHeaders;
  /** Whether the proxy answered, and the host was never reached. */
  isFromProxy: boolean;
  body: AsyncIterable<Buffer>;
  close(): void;
}

export class Silence extends Error {}

/**
 * The system takes megabytes of an upload before the network has carried them, and does not say how far it has got.
 * Each part of that backlog earns the other end one more period of patience.
 */
const BACKLOG = { part: MB / 2, most: 6 * MB };

/** Each request has its own, since Node's shared one gives up after 5 s of silence. */
async function agentFor({ url, proxy, authorities: ca }: Request, signal: AbortSignal): Promise<http.Agent> {
  const isEncrypted = url.protocol === 'https:';
  if (!proxy) return isEncrypted ? new https.Agent() : new http.Agent();
  return isEncrypted
    ? new (await import('https-proxy-agent')).HttpsProxyAgent(proxy, { ca, signal })
    : new (await import('http-proxy-agent')).HttpProxyAgent(proxy, { ca, signal });
}

async function* piecesOf({ packets, pack }: Body, onSent: (bytes: number) => void): AsyncGenerator<Buffer> {
  yield packets;
  if (!pack) return;
  const stream = fs.createReadStream(pack.path);
  for await (const piece of stream) {
    yield piece;
    onSent(stream.bytesRead);
    pack.onSent(stream.bytesRead);
  }
}

/** One request, which follows no redirect. It and its answer's body throw {@link Silence} if nothing moves for too long. */
export async function send(request: Request): Promise<Response> {
  const { url, body, seconds } = request;
  const abort = new AbortController();
  const agent = await agentFor(request, abort.signal);
  const length = body && { 'Content-Length': body.packets.length + (body.pack?.size ?? 0) };
  const outgoing = (url.protocol === 'https:' ? https : http).request(url, {
    agent,
    method: body ? 'POST' : 'GET',
    headers: { ...request.headers, ...length },
    ca: request.authorities,
    // Through a tunnel, a host that has only a number would be checked against the proxy's name.
    checkServerIdentity: (_, certificate) => checkServerIdentity(hostOf(url), certificate),
    signal: abort.signal,
  });
  let timer: NodeJS.Timeout | undefined;
  let silence: Silence | undefined;
  const close = (): void => {
    clearTimeout(timer);
    abort.abort();
  };
  const wait = (backlog = 0): void => {
    clearTimeout(timer);
    if (abort.signal.aborted) return;
    const periods = 1 + Math.floor(Math.min(backlog, BACKLOG.most) / BACKLOG.part);
    timer = setTimeout(
      () => {
        silence = new Silence();
        close();
      },
      Math.min(periods * seconds * 1000, 2 ** 31 - 1),
    );
  };
  async function* watched(incoming: http.IncomingMessage): AsyncGenerator<Buffer> {
    try {
      for await (const piece of incoming) {
        wait();
        yield piece;
      }
      if (silence) throw silence;
    } catch (error) {
      throw silence ?? error;
    } finally {
      close();
    }
  }

  let isFromProxy = false;
  outgoing.once('proxyConnect', ({ statusCode }) => {
    isFromProxy = statusCode !== 200;
  });
  try {
    wait();
    const incoming = await new Promise<http.IncomingMessage>((answered, failed) => {
      outgoing.once('response', answered).on('error', failed);
      if (body) pipeline(piecesOf(body, wait), outgoing).catch(failed);
      else outgoing.end();
    });
    wait();
    const status = incoming.statusCode ?? 0;
    return {
      status,
      headers: incoming.headers,
      isFromProxy: isFromProxy || status === 407,
      body: watched(incoming),
      close,
    };
  } catch (error) {
    close();
    throw silence ?? error;
  }
}
