import fs from 'node:fs';
import { BlockList, isIP } from 'node:net';
import { system } from '../../store/disk/system.ts';
import { toTqlError } from '../../store/disk/system-errors.ts';
import { TqlError } from '../../tql/errors.ts';
import type { HttpSettings } from './git-settings.ts';
import type { Connection } from './transport.ts';
import { hostOf, percentDecoded } from './url.ts';

/** How a request leaves this machine, and whom it trusts at the other end. */
export interface Route {
  proxy: URL | undefined;
  /** Certificates in PEM, in place of Node's own. */
  authorities: string[] | undefined;
}

/** Settings without which a host would refuse us, or be trusted too easily, and which only git can follow. */
const FOR_GIT_ALONE = ['extraheader', 'cookiefile', 'sslcert', 'pinnedpubkey', 'curloptresolve'];

/** The port that git takes for a proxy that names none. */
const PROXY_PORT = 1080;

function variable({ environment = system.environment }: Connection, ...names: string[]): string | undefined {
  const spelled = (name: string): string =>
    (system.platform === 'win32' && Object.keys(environment).find((key) => key.toLowerCase() === name.toLowerCase())) ||
    name;
  return names.map((name) => environment[spelled(name)]).find(Boolean);
}

function isInNetwork(host: string, network: string, bits: number): boolean {
  const version = isIP(host);
  if (version === 0 || isIP(network) !== version || bits > (version === 4 ? 32 : 128)) return false;
  const family = version === 4 ? 'ipv4' : 'ipv6';
  const list = new BlockList();
  list.addSubnet(network, bits, family);
  return list.check(host, family);
}

/** Whether `NO_PROXY` lists a host: by its name or a domain above it, with or without a port, or by its network. */
function isExempt(url: URL, list: string): boolean {
  const host = hostOf(url).replace(/\.$/, '');
  const port = url.port || (url.protocol === 'https:' ? '443' : '80');
  return list
    .toLowerCase()
    .split(/[\s,]+/)
    .some((entry) => {
      const [, network, bits] = /^(.+)\/(\d+)$/.exec(entry) ?? [];
      if (network) return isInNetwork(host, network, Number(bits));
      const name = (isIP(entry) ? entry : entry.replace(new RegExp(`:${port}$`), '')).replace(/^\*?\.|\.$|[[\]]/g, '');
      return name === '*' || name === host || (name !== '' && !isIP(host) && host.endsWith(`.${name}`));
    });
}

/** Chosen as git chooses it, so that a network that is set up for git is set up for us. */
export function proxyFor(url: URL, settings: HttpSettings, connection: Connection): URL | undefined {
  const own = url.protocol === 'https:' ? ['https_proxy', 'HTTPS_PROXY'] : ['http_proxy'];
  const named = settings.get('proxy') ?? variable(connection, ...own, 'all_proxy', 'ALL_PROXY');
  if (!named || isExempt(url, variable(connection, 'no_proxy', 'NO_PROXY') ?? '')) return undefined;
  const address = named.includes('://') ? named : `http://${named}`;
  if (!URL.canParse(address)) {
    const source = settings.has('proxy') ? "git's http.proxy" : `${own.at(-1)} or ALL_PROXY`;
    throw new TqlError('usage', `the proxy in ${source} is not an address`, 'write it as http://host:port');
  }
  const proxy = new URL(address);
  for (const part of ['username', 'password'] as const) proxy[part] = encodeURIComponent(percentDecoded(proxy[part]));
  if (proxy.protocol === 'http:' && !/:\d+\/?$/.test(address)) proxy.port = String(PROXY_PORT);
  return proxy;
}

function authoritiesFor(settings: HttpSettings, connection: Connection): string[] | undefined {
  // With Windows' own TLS, git passes over the file that its installer has named.
  const configured = settings.get('sslbackend') === 'schannel' ? undefined : settings.get('sslcainfo');
  const file = variable(connection, 'GIT_SSL_CAINFO') ?? configured;
  if (!file) return undefined;
  // Node drops its extra authorities along with its own, and only warns if their file is missing.
  const extra = [variable(connection, 'NODE_EXTRA_CA_CERTS') ?? []].flat().filter((path) => fs.existsSync(path));
  const refuse = (problem: string): never => {
    throw new TqlError(
      'usage',
      `the trusted authorities cannot be read: ${problem}`,
      "correct GIT_SSL_CAINFO, or git's http.sslCAInfo",
    );
  };
  const read = (path: string): string => {
    try {
      return fs.readFileSync(path, 'utf8');
    } catch (error) {
      return refuse(toTqlError(error).message);
    }
  };
  const own = read(file);
  return /-----BEGIN [\w ]*CERTIFICATE-----/.test(own)
    ? [own, ...extra.map(read)]
    : refuse(`${file} holds no certificate in PEM`);
}

export function routeTo(url: URL, settings: HttpSettings, connection: Connection): Route {
  const proxy = proxyFor(url, settings, connection);
  const isEncrypted = url.protocol === 'https:' || proxy?.protocol === 'https:';
  return { proxy, authorities: isEncrypted ? authoritiesFor(settings, connection) : undefined };
}

export function needsGit(settings: HttpSettings, connection: Connection): boolean {
  return FOR_GIT_ALONE.some((name) => settings.get(name)) || variable(connection, 'GIT_SSL_CERT') !== undefined;
}
