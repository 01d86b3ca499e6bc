import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { rejection } from '../../src/sync/remote/rejection.ts';
import { tokenUsers } from '../../src/sync/transport/credentials.ts';
import { reasonInBody } from '../../src/sync/transport/host-words.ts';
import { gitServer, loginOf } from '../support/git-server.ts';
import { refsOn } from '../support/leaks.ts';
import { bareRemote, git, sandbox, teamOn, temporaryFolder } from '../support/sandbox.ts';

const FILES = { 't.csv': 'id,n\nA,1\n' };
const TRACE = 'tql/t.csv/main';
const TOKEN = { token: 's3cret' };

async function workspaceOn(url, files = FILES) {
  const box = await sandbox(files);
  await tql.addRemote(box.workspace, { name: 'origin', url });
  return box;
}

/** A host with a habit, and a workspace that has yet to push to it. */
async function hostThat(habit, { password, files, ...options } = {}) {
  const remote = bareRemote();
  const server = Object.assign(await gitServer(remote, password, options), { habit });
  return { remote, server, box: await workspaceOn(server.url, files) };
}

async function failureOf(pushing) {
  const error = await pushing.then(
    ({ failures }) => failures[0]?.error,
    (thrown) => thrown,
  );
  return error && `${error.code}: ${error.message}; ${error.hint}`;
}

const isPush = ({ method, url }) => method === 'POST' && url.endsWith('/git-receive-pack');
const carriesTrace = (request, body) => isPush(request) && body.includes(TRACE);

function hook(remote, name, script) {
  fs.writeFileSync(join(remote, 'hooks', name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}

function once(habit) {
  let answer = false;
  return async (...args) => {
    if (answer) return undefined;
    answer = await habit(...args);
    return answer;
  };
}

/** About 3 MB that do not compress. */
const bulky = () => ({
  't.csv': `id,n\n${Array.from({ length: 4000 }, (_, row) => `r${row},${randomBytes(750).toString('hex')}\n`).join('')}`,
});

describe('a host', () => {
  const HABITS = {
    'wants multi_ack, as Azure DevOps does': ({ url }, body) =>
      url.endsWith('/git-upload-pack') && !body.includes('multi_ack') && [400, {}, 'Clients must support multi-ack.'],
    'serves pages to whoever is not git': ({ headers }) =>
      !headers['user-agent'].startsWith('git/') && [200, { 'Content-Type': 'text/html' }, '<html>'],
    'takes no body without its length': ({ method, headers }) =>
      method === 'POST' && !headers['content-length'] && [411, {}, ''],
    'is busy at first': once(() => [429, { 'Retry-After': '0' }, '']),
    'fails on the first pack': once((request, body) => carriesTrace(request, body) && [502, {}, '']),
    'takes a push, and fails to say so': once(
      async (request, body, act) => carriesTrace(request, body) && (await act()) && [504, {}, ''],
    ),
    'takes a push, and hangs up': async (request, body, act) =>
      carriesTrace(request, body) && (await act()) && request.socket.destroy() && [200, {}, ''],
    'asks for a login only on a POST': (request) =>
      request.method === 'POST' && loginOf(request)[1] !== TOKEN.token && [401, {}, ''],
    'asks for a login with a page, as Azure DevOps does': (request) => !loginOf(request)[1] && [203, {}, '<html>'],
    "wants Bitbucket's user name": (request) =>
      loginOf(request)[0] !== 'x-bitbucket-api-token-auth' && [
        401,
        { 'WWW-Authenticate': 'Basic realm="Bitbucket.org HTTP"' },
        '',
      ],
  };

  test.each(Object.keys(HABITS))('that %s is pushed to and pulled from', async (habit) => {
    const { server, box } = await hostThat(HABITS[habit]);
    expect(await box.push(TOKEN)).toMatchObject([{ documents: 1 }]);
    const ops = await workspaceOn(server.url, {});
    await ops.pull(TOKEN);
    expect(ops.read('t.csv')).toBe(FILES['t.csv']);
  });

  test("that is silent for longer than Node's own agent waits is waited for", async () => {
    const { remote, box } = await hostThat((request, body) => carriesTrace(request, body) && sleep(5500));
    await box.push();
    expect(refsOn(remote)).toEqual([TRACE]);
  });

  test('that reads a large push slowly is not taken for silent', async () => {
    const read = async (request) => {
      const pieces = [];
      for await (const piece of request) pieces.push(await sleep(piece.length / 1000, piece));
      return Buffer.concat(pieces);
    };
    const { server, box } = await hostThat(undefined, { files: bulky(), read });
    await box.push({ timeoutSeconds: 2 });
    // It has not had to ask whether the push arrived.
    expect(server.requests.at(-1).method).toBe('POST');
  });

  test('is asked for its login before it is sent a large pack', async () => {
    const unsigned = [];
    const habit = (request, body) =>
      isPush(request) && !loginOf(request)[1] && unsigned.push(body.length) && [401, {}, ''];
    const { remote, box } = await hostThat(habit, { files: bulky() });
    git(remote, 'fetch', box.path('.tqlstore'), `${TRACE}:code`);
    await box.push(TOKEN);
    expect(unsigned).toEqual([4]);
  });

  test.each([
    [
      [403, {}, 'Authorize the token s3cret for single sign-on.'],
      /^remote_auth: .*\(HTTP 403\): Authorize the token \*\*\* for single/,
    ],
    [[404, {}, 'Repository not found.'], /no such repository \(HTTP 404\): Repository not found/],
    [
      [413, {}, '<html><title>413 Request Entity Too Large</title>'],
      /\(HTTP 413\): 413 Request Entity Too Large; .*size of a push/,
    ],
    [
      [429, { 'Retry-After': '3600' }, '{"message":"Slow down"}'],
      /is busy \(HTTP 429\): Slow down; try again in 3600 s/,
    ],
    [[503, { 'Retry-After': 'Fri, 01 Jan 2100 01:00:00 GMT', Date: 'Fri, 01 Jan 2100 00:00:00 GMT' }, ''], /in 3600 s/],
    [[503, { 'Retry-After': '0' }, 'Down for upkeep'], /HTTP 503\): Down for upkeep/],
    [[200, {}, '0017ERR access denied\n\n'], /: access denied;/],
    [[200, {}, '<html>'], /not that of a git server/],
    [[302, { Location: '/users/sign_in?secret=1' }, ''], /redirects to http:[^?]*sign_in, which is no repository/],
    [[302, { Location: '?service=git-upload-pack' }, ''], /redirects without end/],
  ])('that answers %j is quoted', async (answer, expected) => {
    const { box } = await hostThat((request) => (loginOf(request)[1] ? answer : [401, {}, '']));
    expect(await failureOf(tql.push(box.workspace, TOKEN))).toMatch(expected);
  });
});

describe('a redirect', () => {
  test('takes every later request along, with the login', async () => {
    const habit = ({ method, url }) =>
      !url.includes('.git/') &&
      (method === 'GET' ? [301, { Location: url.replace('/info/', '.git/info/') }, ''] : [422, {}, '']);
    const { remote, server } = await hostThat(habit, { password: TOKEN.token });
    const box = await workspaceOn(server.url.replace(/\.git$/, ''));
    await box.push(TOKEN);
    expect([refsOn(remote), box.notices.join()]).toEqual([[TRACE], expect.not.stringContaining('redirects')]);
  });

  test.each([
    ['the token', (url) => url, TOKEN],
    ['a login in the address', (url) => url.replace('//', '//ops:s3cret@'), {}],
  ])('to another host is followed without %s', async (_, address, options) => {
    const other = await gitServer(bareRemote());
    const habit = (request) =>
      loginOf(request)[1] ? [302, { Location: new URL(request.url, other.url).href }, ''] : [401, {}, ''];
    const box = await workspaceOn(address((await hostThat(habit)).server.url));
    await box.push(options);
    expect(box.notices.join()).toContain(`redirects to ${other.url}, on another host`);
    other.habit = () => [401, {}, ''];
    expect(await failureOf(tql.push(box.workspace, { ...options, environment: box.env }))).toMatch(/^remote_auth/);
    expect(other.requests.flatMap((request) => loginOf(request))).toEqual([]);
  });
});

describe.each([
  ['http', async (remote) => (await gitServer(remote)).url],
  ['a path', async (remote) => remote],
])('over %s', (_, addressOf) => {
  test("a hook's reason is shown whole, and its talk of locks is not taken for another push", async () => {
    const remote = bareRemote();
    hook(
      remote,
      'pre-receive',
      'echo "=========="; echo "Push blocked."; echo "It is stale."; echo "100% of the quota is used."; exit 1',
    );
    const box = await workspaceOn(await addressOf(remote));
    expect(await failureOf(tql.push(box.workspace))).toMatch(
      /rejected by the remote: .*hook declined\)?; Push blocked. It is stale. 100% of the quota is used\.;/,
    );
  });

  test.each([false, true])('a SHA-256 remote is called that; it has a branch: %s', async (hasBranch) => {
    const remote = join(temporaryFolder(), 'remote.git');
    git(dirname(remote), 'init', '--bare', '--object-format=sha256', remote);
    if (hasBranch) git(remote, 'branch', 'code', git(remote, 'commit-tree', '-m', 'code', git(remote, 'write-tree')));
    const box = await workspaceOn(await addressOf(remote));
    expect(await failureOf(tql.push(box.workspace))).toContain('is a SHA-256 repository');
  });

  test.each(['tql', 'tql/t.csv'])('a branch %s is named as what is in the way', async (branch) => {
    const remote = bareRemote();
    git(remote, 'branch', branch, git(remote, 'commit-tree', '-m', 'code', git(remote, 'write-tree')));
    const box = await workspaceOn(await addressOf(remote));
    expect(await failureOf(tql.sync(box.workspace))).toContain(`origin has a branch named ${branch}, so`);
  });

  test('a blank remote first gets a front page, in a push of its own, and only once', async () => {
    const remote = bareRemote();
    hook(remote, 'pre-receive', 'echo $(cut -d" " -f3) >> pushes');
    const box = await workspaceOn(await addressOf(remote));
    await box.push();
    expect(git(remote, 'show', 'tql-readme:README.md')).toContain('tqlstore clone');
    git(remote, 'branch', '-D', 'tql-readme');
    await box.define('t', 'n', 'Units');
    await box.push();
    expect(fs.readFileSync(join(remote, 'pushes'), 'utf8').replaceAll('refs/heads/', '')).toBe(
      `tql-readme\n${TRACE}\n${TRACE}\n`,
    );
  });

  test('a remote that refuses the front page still takes traces', async () => {
    const remote = bareRemote();
    hook(remote, 'update', 'test "$1" != refs/heads/tql-readme');
    await (await teamOn(await addressOf(remote), 'finance', FILES)).push();
    expect(git(remote, 'branch')).toBe(TRACE);
  });
});

test.each([
  ['non-fast-forward', true],
  ['[rejected] (fetch first)', true],
  ['failed to update ref', true],
  ["failed to update ref; cannot lock ref 'a': is at 1 but expected 2", true],
  ["failed to update ref; cannot lock ref 'a': Permission denied", false],
  ['push declined due to repository rule violations; Push blocked: a stale secret already exists', false],
  ['TF402455: the branch is locked', false],
])('"%s" means that another push came first: %s', (reason, isOvertaken) => {
  expect(rejection(reason).hint.includes('tqlstore pull')).toBe(isOvertaken);
});

test.each([
  ['https://git.example.com/a', ['x-access-token']],
  ['https://ops%40example.com@git.example.com/a', ['ops@example.com']],
  ['https://bitbucket.org/a', ['x-token-auth', 'x-bitbucket-api-token-auth']],
  ['https://ops@bitbucket.org/a', ['ops', 'x-token-auth', 'x-bitbucket-api-token-auth']],
])('a token for %s goes with %j', (url, users) => {
  expect(tokenUsers(new URL(url))).toEqual(users);
});

test.each([
  ['{"errors":[{"message":"No access"}]}', 'No access'],
  ['{"error":{"message":"No access"}}', 'No access'],
  ['{"status":1}', ''],
  ['<!DOCTYPE html><body>A whole page', ''],
  ['001e# service=git-upload-pack\n00000011ERR No access', 'No access'],
  ['remote: \nremote: \x1b[31mERROR: No\x1b[0m access\x1b[K\nremote: Resolving deltas:  50% (1/2)\r', 'No access'],
  ['x'.repeat(5000), `${'x'.repeat(699)}…`],
])('the reason in a body is found: %#', (body, reason) => {
  expect(reasonInBody(body)).toBe(reason);
});
