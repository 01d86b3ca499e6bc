import { systemCode, toTqlError } from '../../store/disk/system-errors.ts';
import { messageOf, TqlError } from '../../tql/errors.ts';
import { Silence } from './request.ts';
import { Busy, CUT_SHORT, silent, unreachable } from './transport.ts';

/** A failure that the system's git may not have, since it knows the system's authorities and more ways to log in. */
export class BeyondOurClient extends TqlError {}

/** An answer that is no success. */
export interface Refusal {
  status: number;
  /** The host's own words, if it gave any. */
  reason: string;
  /** The ways to log in that it offers. */
  challenge: string;
  retrySeconds: number | undefined;
}

export const SMALLER_PUSH =
  'the host or a proxy may limit the size of a push; push one trace at a time with --trace, or use an ssh address';

const NETWORK_FAULTS: Record<string, string> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: CUT_SHORT,
  EPIPE: CUT_SHORT,
  ENOTFOUND: 'there is no such host',
  EAI_AGAIN: 'its name cannot be looked up',
  EPROTO: 'it does not speak https',
};

/** Azure DevOps answers 203, with a page for signing in. */
export function asksForLogin(status: number): boolean {
  return status === 401 || status === 203;
}

function withReason({ status, reason }: Refusal): string {
  return `(HTTP ${status})${reason && `: ${reason}`}`;
}

export function refusedByProxy(url: string, proxy: URL, refusal: Refusal): TqlError {
  const message = `the proxy ${proxy.host} refused the way to ${url} ${withReason(refusal)}`;
  if (refusal.status !== 407)
    return new TqlError(
      'remote_unreachable',
      message,
      'ask its owner to allow that host, or list the host in NO_PROXY',
    );
  const hint =
    'put its login into its address, as in http://user:password@host:port; a Windows login needs git installed';
  return new BeyondOurClient('remote_unreachable', message, hint);
}

export function refusedLogin(url: string, refusal: Refusal, hint: string, wasSent: boolean): TqlError {
  const isWindowsLogin = /\b(negotiate|ntlm)\b/i.test(refusal.challenge);
  const message = `${url} ${wasSent ? 'refused the credentials' : 'needs credentials, and was sent none'} ${withReason(refusal)}`;
  return new (isWindowsLogin ? BeyondOurClient : TqlError)('remote_auth', message, hint);
}

export function refused(url: string, refusal: Refusal): TqlError {
  const { status, retrySeconds } = refusal;
  if (status === 429 || retrySeconds !== undefined)
    return new Busy(`${url} is busy ${withReason(refusal)}`, retrySeconds);
  if (status >= 500) return unreachable(url, `the server failed ${withReason(refusal)}`);
  if (status !== 404) {
    const hint = status === 413 ? SMALLER_PUSH : 'check the address, or ask the owner of the host; nothing was lost';
    return new TqlError('remote_unreachable', `${url} refused the request ${withReason(refusal)}`, hint);
  }
  return new TqlError(
    'remote_unreachable',
    `cannot reach ${url}: there is no such repository ${withReason(refusal)}`,
    'check the address, and that your login may see it; nothing was lost',
  );
}

/** Whatever went wrong in an exchange, as an error with a remedy. */
export function explain(error: unknown, url: string, proxy: URL | undefined, seconds: number): TqlError {
  const code = systemCode(error) ?? '';
  if (error instanceof TqlError || (error instanceof Error && 'path' in error) || code === 'ENOSPC')
    return toTqlError(error);
  const place = proxy ? `${url} through the proxy ${proxy.host}` : url;
  if (error instanceof Silence) return silent(place, seconds);
  const reason = NETWORK_FAULTS[code] ?? messageOf(error).split('\n')[0] ?? '';
  if (!/CERT|UNABLE_TO_VERIFY/.test(code)) return unreachable(place, reason);
  return new BeyondOurClient(
    'remote_unreachable',
    `cannot reach ${place}: its certificate is not trusted: ${reason}`,
    "if your company has its own authority, name its file in GIT_SSL_CAINFO, or in git's http.sslCAInfo",
  );
}
