import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { proxyFor } from '../../src/sync/transport/route.ts';
import { gitServer, loginOf } from '../support/git-server.ts';
import { refsOn } from '../support/leaks.ts';
import { bareRemote, sandbox, temporaryFolder } from '../support/sandbox.ts';
import { needTool } from '../support/tools.ts';

const NO_GIT = { PATH: '/nonexistent' };
const TOKEN = { TQLSTORE_TOKEN: 's3cret' };

const configured = (settings) => ({
  GIT_CONFIG_COUNT: String(Object.keys(settings).length),
  ...Object.fromEntries(
    Object.entries(settings).flatMap(([key, value], at) => [
      [`GIT_CONFIG_KEY_${at}`, key],
      [`GIT_CONFIG_VALUE_${at}`, value],
    ]),
  ),
});

/** An https host whose certificate is its own authority. */
async function privateHost(context, name = 'IP:127.0.0.1') {
  needTool(context, 'openssl');
  const dir = temporaryFolder();
  const made = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=host -addext subjectAltName=${name}`;
  execFileSync('openssl', made.split(' '), { cwd: dir, stdio: 'ignore' });
  const [key, cert] = ['key', 'cert'].map((file) => fs.readFileSync(join(dir, file)));
  const remote = bareRemote();
  return { remote, authority: join(dir, 'cert'), server: await gitServer(remote, 's3cret', { tls: { key, cert } }) };
}

/** A proxy on loopback that leads only to the one host. */
async function proxyTo({ url }, password = undefined) {
  const { port } = new URL(url);
  const seen = [];
  const admits = (request) => seen.push(request) && loginOf(request, 'proxy-authorization')[1] === password;
  const sockets = new Set();
  const server = http.createServer((request, response) => {
    if (!admits(request)) return void response.writeHead(407).end();
    const { method, headers } = request;
    const { pathname, search } = new URL(request.url);
    const onward = http.request({ host: '127.0.0.1', port, path: pathname + search, method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    request.pipe(onward);
  });
  server.on('connect', (request, socket) => {
    sockets.add(socket.on('error', () => {}));
    if (!admits(request)) return void socket.end('HTTP/1.1 407 Log in\r\nContent-Length: 0\r\n\r\n');
    const onward = net.connect(port, '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
    socket.pipe(onward.on('error', () => {})).pipe(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close().closeAllConnections();
  });
  return { host: `127.0.0.1:${server.address().port}`, seen };
}

/** What a push says went wrong, or `pushed`. */
async function pushTo(url, env) {
  const box = await sandbox({ 't.csv': 'id\n1\n' });
  box.cli('remote', 'add', 'origin', url);
  const { status, stderr } = await box.start(['push'], { ...TOKEN, ...env }).done;
  expect(stderr).not.toMatch(/s3cret|p@ss|p%40ss/);
  return status === 0 ? 'pushed' : stderr;
}

const agents = ({ requests }) => new Set(requests.map(({ headers }) => headers['user-agent'].includes('tqlstore')));

describe('a private authority', () => {
  test.for([
    ['GIT_SSL_CAINFO, with no git', (file) => ({ ...NO_GIT, GIT_SSL_CAINFO: file })],
    ['http.sslCAInfo', (file) => configured({ 'http.sslCAInfo': file })],
    ['the setting of its host alone', (file, url) => configured({ [`http.${url}.sslCAInfo`]: file })],
    [
      'a path from the home folder',
      (file) => ({ HOME: join(file, '..'), ...configured({ 'http.sslCAInfo': '~/cert' }) }),
    ],
  ])('is trusted through %s', async ([, env], context) => {
    const { server, authority } = await privateHost(context);
    expect([await pushTo(server.url, env(authority, server.url)), agents(server)]).toEqual(['pushed', new Set([true])]);
  });

  test.for([{}, NO_GIT])('that nobody has named is refused, with the remedy: %j', async (env, context) => {
    const { server } = await privateHost(context);
    expect(await pushTo(server.url, env)).toMatch(/certificate is not trusted.*GIT_SSL_CAINFO/s);
    expect(await pushTo(server.url, { ...env, GIT_SSL_CAINFO: '/absent' })).toContain('/absent: no such file');
    expect(await pushTo(server.url, { ...env, GIT_SSL_CAINFO: import.meta.filename })).toContain(
      'no certificate in PEM',
    );
    expect(server.requests).toEqual([]);
  });

  test('that only git trusts has git take over, with the token', async (context) => {
    const { remote, server } = await privateHost(context);
    expect(await pushTo(server.url, configured({ 'http.sslVerify': 'false' }))).toBe('pushed');
    expect([refsOn(remote), agents(server)]).toEqual([['tql/t.csv/main'], new Set([false])]);
  });

  test('does not redirect to plain http', async (context) => {
    const { server, authority } = await privateHost(context);
    const plain = await gitServer(bareRemote());
    server.habit = ({ url }) => [301, { Location: new URL(url, plain.url).href }, ''];
    expect([await pushTo(server.url, { GIT_SSL_CAINFO: authority }), plain.requests]).toEqual([
      expect.stringContaining('which is not encrypted'),
      [],
    ]);
  });
});

describe('a proxy', () => {
  test.for([
    ['HTTPS_PROXY, with no git', (proxy) => ({ ...NO_GIT, HTTPS_PROXY: proxy }), true],
    ['http.proxy', (proxy) => configured({ 'http.proxy': proxy }), true],
    ['HTTPS_PROXY, but for NO_PROXY', (proxy) => ({ HTTPS_PROXY: proxy, NO_PROXY: '127.0.0.1' }), false],
  ])('is named by %s', async ([, env, isUsed], context) => {
    const { server, authority } = await privateHost(context);
    const { host, seen } = await proxyTo(server, 'p@ss');
    expect(await pushTo(server.url, { GIT_SSL_CAINFO: authority, ...env(`http://ops:p%40ss@${host}`) })).toBe('pushed');
    expect([seen.length > 0, seen.flatMap((request) => loginOf(request))]).toEqual([isUsed, []]);
    expect(server.requests.flatMap((request) => loginOf(request, 'proxy-authorization'))).toEqual([]);
  });

  test('carries plain http too', async () => {
    const server = await gitServer(bareRemote());
    const { host, seen } = await proxyTo(server);
    expect([await pushTo(server.url, { http_proxy: host }), seen.length]).toEqual(['pushed', server.requests.length]);
  });

  test("that wants a login is told from the host's wanting one", async (context) => {
    const { server, authority } = await privateHost(context);
    const { host } = await proxyTo(server, 'p@ss');
    expect(await pushTo(server.url, { GIT_SSL_CAINFO: authority, HTTPS_PROXY: host })).toContain(
      `the proxy ${host} refused`,
    );
  });

  test("does not make another host's certificate do", async (context) => {
    const { server, authority } = await privateHost(context, 'DNS:localhost');
    const { host } = await proxyTo(server);
    expect(await pushTo(server.url, { GIT_SSL_CAINFO: authority, HTTPS_PROXY: host })).toContain('is not trusted');
  });

  test.each([
    ['https://git.corp.example', 'corp.example', true],
    ['https://git.corp.example', 'a, .CORP.example', true],
    ['https://git.corp.example', '*.corp.example', true],
    ['https://git.corp.example', '*', true],
    ['https://gitcorp.example', 'corp.example', false],
    ['https://git.corp.example', 'git.corp.example:443', true],
    ['https://git.corp.example', 'git.corp.example:8443', false],
    ['https://git.corp.example', ',.', false],
    ['https://192.0.2.7', '192.0.2.0/24', true],
    ['https://192.0.2.7', '198.51.100.0/24,2.7,::/0,192.0.2.0/99', false],
    ['https://[2001:db8::1]', '2001:db8::1', true],
  ])('for %s, with NO_PROXY=%s, is passed by: %s', (url, NO_PROXY, isExempt) => {
    const environment = { HTTPS_PROXY: 'proxy.example', NO_PROXY };
    expect(proxyFor(new URL(url), new Map(), { environment })?.host).toBe(isExempt ? undefined : 'proxy.example:1080');
  });

  test('may have a bare % in its password', () => {
    const environment = { HTTPS_PROXY: 'http://ops:50%x@proxy.example:1' };
    expect(proxyFor(new URL('https://git.example.com'), new Map(), { environment }).password).toBe('50%25x');
  });

  test('is turned off by a blank http.proxy', () => {
    const environment = { HTTPS_PROXY: 'proxy.example:80' };
    const chosen = (settings) => proxyFor(new URL('https://git.example.com'), new Map(settings), { environment })?.href;
    expect([chosen([]), chosen([['proxy', '']])]).toEqual(['http://proxy.example/', undefined]);
  });
});

describe("git's settings", () => {
  test('rewrite a short address by its longest rule, and the token follows', async () => {
    const server = await gitServer(bareRemote(), 's3cret');
    const base = server.url.replace('remote.git', '');
    const env = configured({ 'url./absent/.insteadOf': 'corp:', [`url.${base}.insteadOf`]: 'corp:data/' });
    expect(await pushTo('corp:data/remote.git', env)).toBe('pushed');
  });

  test.each(['insteadOf', 'pushInsteadOf'])('lead from http to a path by %s', async (rule) => {
    const remote = bareRemote();
    const server = await gitServer(remote);
    expect(await pushTo(server.url, configured({ [`url.${remote}.${rule}`]: server.url }))).toBe('pushed');
    expect([refsOn(remote), server.posts, server.requests.length]).toEqual([
      ['tql/t.csv/main'],
      [],
      rule === 'insteadOf' ? 0 : 1,
    ]);
  });

  test('that add a header, as build servers do, are left to git', async () => {
    const server = await gitServer(bareRemote());
    server.habit = ({ headers }) => headers['x-team'] !== 'ops' && [403, {}, ''];
    expect(await pushTo(server.url, configured({ 'http.extraHeader': 'X-Team: ops' }))).toBe('pushed');
  });
});
