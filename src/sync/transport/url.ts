import { resolve } from 'node:path';
import querystring from 'node:querystring';
import { TqlError } from '../../tql/errors.ts';

export function isHttp(url: string): boolean {
  return /^https?:\/\//i.test(url);
}

/** A URL's host with no port, and with no brackets around an IPv6 address. */
export function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '');
}

export function isLoopback(url: URL): boolean {
  return /^(localhost|127(\.\d+){3}|::1)$/.test(hostOf(url));
}

/** Whether a login for one address may go to another: the same server, or its encrypted side. */
export function isSameHost(from: URL, to: URL): boolean {
  return from.origin === to.origin || (from.host === to.host && to.protocol === 'https:');
}

/** A `%` that begins no escape stands for itself, as it does for git. */
export function percentDecoded(text: string): string {
  return querystring.unescape(text);
}

/** A URL as it may be shown: over http, the user part can be a token too. */
export function redactUrl(url: string): string {
  return isHttp(url) ? url.replace(/\/\/[^/]*@/, '//') : url.replace(/(\/\/[^/:]*):[^/]*@/, '$1@');
}

/** Checks a remote's address, and makes a path absolute. Nothing that git would take for an option or a command passes. */
export function checkUrl(url: string, dir: string): string {
  const refuse = (): never => {
    const hint = 'use https://host/repo.git, ssh://host/repo.git, user@host:repo.git or a path';
    throw new TqlError('usage', `"${redactUrl(url)}" is not the address of a remote`, hint);
  };
  if (url === '' || url.startsWith('-') || /\p{Cc}|^[\w+.-]*::/u.test(url)) refuse();
  if (isHttp(url)) return URL.canParse(url) ? url : refuse();
  if (url.startsWith('file:///')) return url;
  if (/^[\w+.-]+:\/\//.test(url))
    return /^ssh:\/\/(\w[\w.-]*@)?(\w[\w.-]*|\[[\da-f:]+\])(:\d+)?\//i.test(url) ? url : refuse();
  if (/^[^/]{2,}:/.test(url)) return /^(\w[\w.-]*@)?\w[\w.-]*:[^-]/.test(url) ? url : refuse();
  return resolve(dir, url);
}
