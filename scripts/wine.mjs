// Runs the demo's main steps and the daemon with Node for Windows, under Wine. CONTRIBUTING.md says what to install.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:http';
import { join, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { backend } from '../test/support/git-backend.mjs';
import { CLI, stage, team } from './scene.mjs';

const nodeExe = resolve(process.argv[2] ?? '');
if (!nodeExe.endsWith('.exe') || !fs.existsSync(nodeExe) || spawnSync('wine', ['--version']).error) {
  console.error('usage: npm run wine -- <node.exe>, with wine installed');
  process.exit(2);
}

const WINE = { WINEPREFIX: join(stage, 'wine'), WINEDEBUG: '-all' };
execFileSync('wine', ['winecfg', '-v', 'win10'], { env: { ...process.env, ...WINE }, stdio: 'ignore' });
process.prependListener('exit', () => spawnSync('wineserver', ['-k'], { env: { ...process.env, ...WINE } }));

const server = createServer(async (request, response) => {
  const { status, headers, body } = await backend(join(stage, 'shared.git'), request, await buffer(request));
  response.writeHead(status, headers).end(body);
});
await once(server.listen(0, '127.0.0.1').unref(), 'listening');
const url = `http://127.0.0.1:${server.address().port}/shared.git`;

/** Under Wine, Node cannot use a pipe as a standard stream, so each is a file. */
async function onWindows(args, env = process.env) {
  const files = ['out', 'err'].map((name) => join(stage, name));
  const stdio = [fs.openSync(CLI, 'r'), ...files.map((file) => fs.openSync(file, 'w'))];
  const child = spawn('wine', [nodeExe, ...args], { cwd: stage, env: { ...env, ...WINE, LANG: 'C.UTF-8' }, stdio });
  const [status] = await once(child, 'exit');
  for (const fd of stdio) fs.closeSync(fd);
  const [stdout, stderr] = files.map((file) => fs.readFileSync(file, 'utf8'));
  return { status, stdout, stderr };
}

// Finance works on Windows, on a drive that stands for a folder. Ops works on this system.
const [finance, ops] = [team('finance'), team('ops', { quiet: true })];
fs.symlinkSync(finance.dir, join(WINE.WINEPREFIX, 'dosdevices', 's:'));
const read = (file) => fs.readFileSync(join(finance.dir, file), 'utf8');
const write = ({ dir }, file, text) => {
  fs.mkdirSync(join(dir, file, '..'), { recursive: true });
  fs.writeFileSync(join(dir, file), text);
};

async function exits(expected, ...args) {
  const { status, stdout, stderr } = await onWindows([CLI, '-C', 'S:\\', ...args], finance.env());
  console.log(`\nS:\\> tqlstore ${args.join(' ')}\n${(stdout + stderr).trimEnd()}`);
  assert.equal(status, expected);
  return { stdout, stderr };
}
const run = (...args) => exits(0, ...args);
const json = async (...args) => JSON.parse((await run(...args, '--json')).stdout);

async function eventually(what, isSo) {
  for (const deadline = Date.now() + 60_000; !isSo(); await sleep(200)) assert.ok(Date.now() < deadline, what);
}

// Trace, edit and ask.
for (const fixture of ['transfers.csv', 'branches.csv']) finance.copyIn(fixture);
await run('init');
await run('commit', '.');
finance.edit('transfers.csv', (text) => text.replace('640,pending', '640,completed'));
assert.match((await run('diff', 'transfers')).stdout, /completed/);
await run('commit', 'S:\\TRANSFERS.CSV');
assert.deepEqual(
  (await json('list')).map(({ trace }) => trace),
  ['branches.csv', 'transfers.csv'],
);
const asked = await json('ask', 'transfers', 'How much was transferred yesterday?', '--timezone', 'America/New_York');
assert.ok(asked.answers.length > 1);

// Two teams disagree, over http and with no git.
await run('remote', 'add', 'origin', url);
await run('push');
ops.run('clone', '../shared.git', '.');
ops.run('define', 'transfers', 'amount_usd', 'After fees');
ops.run('push');
await run('define', 'transfers', 'amount_usd', 'Before fees');
await exits(1, 'pull');
await run('resolve', 'transfers', '--all', '--theirs');
assert.match(read('transfers.csv.tql'), /After fees/);
await run('mv', 'branches.csv', 'Branches.csv');
await run('sync');

// Names that Windows takes for one, or forbids.
const REFUSED = ['Transfers.csv', 'aux.csv', 'why?.csv', 'a:b.csv'];
fs.mkdirSync(join(finance.dir, 'data'));
for (const name of [...REFUSED, 'Data/stock.csv']) write(ops, name, `id,from\n1,${name}\n`);
ops.run('commit', '.');
ops.run('sync');
const before = read('transfers.csv');
const { stderr } = await exits(2, 'pull');
for (const name of REFUSED) assert.ok(stderr.includes(name), name);
assert.equal(read('transfers.csv'), before);
write(finance, 'data/stock.csv', 'id,from\n1,finance\n');
await run('commit', '.');
assert.deepEqual(
  (await json('list')).map(({ trace }) => trace),
  ['Branches.csv', 'Data/stock.csv', 'transfers.csv'],
);

// The daemon is asked to stop, and a process that only has its id is left alone.
const { pid } = await json('daemon', 'start');
await exits(2, 'daemon', 'start');
write(finance, 'new.csv', 'id\n1\n');
await eventually('the daemon commits', () => read('.tqlstore/daemon.log').includes('new.csv'));
assert.equal((await json('daemon', 'stop')).stopped, pid);
assert.match(read('.tqlstore/daemon.log'), /stopped\n$/);

const killed = (await json('daemon', 'start')).pid;
await onWindows(['-e', `process.kill(${killed})`]);
const idle =
  "require('child_process').spawn(process.execPath, ['-e', 'setTimeout(() => {}, 3e5)'], { detached: true, stdio: 'ignore' })";
const bystander = Number((await onWindows(['-e', `console.log(${idle}.pid); process.exit()`])).stdout);
finance.edit('.tqlstore/locks/daemon.pid', (text) => text.replace(`"pid":${killed}`, `"pid":${bystander}`));
assert.equal((await json('daemon', 'stop')).stopped, null);
assert.equal((await onWindows(['-e', `process.kill(${bystander}, 0)`])).status, 0);
await run('daemon', 'start');
await run('daemon', 'stop');
assert.deepEqual(fs.readdirSync(join(finance.dir, '.tqlstore/locks')), []);
assert.match((await run('daemon', 'unit', '--sync', '60')).stdout, /<LogonTrigger>/);

await run('gc');
await run('verify');
execFileSync('git', ['--git-dir', join(finance.dir, '.tqlstore'), 'fsck', '--strict'], { stdio: 'ignore' });
console.log('\nAll of it holds under Wine.');
