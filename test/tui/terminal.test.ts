import { execFileSync, spawnSync } from 'node:child_process';
import { beforeEach, expect, onTestFinished, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { CLI, sandbox, twoTeams } from '../support/sandbox.ts';
import { needTool } from '../support/tools.ts';

beforeEach((context) => needTool(context, 'tmux'));

function terminal(box) {
  const socket = ['-S', box.path('.tmux'), '-u', '-f', '/dev/null'];
  const env = { ...box.env, CI: 'true', NO_COLOR: '1', NODE: process.execPath, CLI };
  const tmux = (...args) => execFileSync('tmux', [...socket, ...args], { cwd: box.dir, env, encoding: 'utf8' });
  tmux('new-session', '-d', '-x', '80', '-y', '24', 'sh');
  onTestFinished(() => void spawnSync('tmux', [...socket, 'kill-server']));
  const sees = (text) => expect.poll(() => tmux('capture-pane', '-p')).toMatch(text);
  const type = (...keys) => tmux('send-keys', ...keys);
  return { tmux, sees, type, run: (args) => type(`"$NODE" "$CLI" ${args}; echo "status $?"`, 'Enter') };
}

test('a pull offers the merge screen, where a two-team conflict is settled', async () => {
  const { finance, ops } = await twoTeams({ 'sales.csv': 'id,units\n1,5\n' });
  await finance.define('sales', 'units', 'Boxes shipped');
  await finance.push();
  ops.time += 1000;
  await ops.define('sales', 'units', '受注したパレット');
  const { tmux, sees, type, run } = terminal(ops);
  run('pull');
  await sees('Settle 1 conflict now?');
  type('y', 'Enter');
  await sees(/1 of 1.*Boxes shipped +│ 受注したパレット/s);
  tmux('resize-window', '-x', '120', '-y', '30');
  await sees(/^ sales.csv · Merge {90,}1 of 1/);
  type('1');
  await sees('Press enter to commit');
  type('Enter');
  await sees('Settled 1 conflict');
  type('q');
  await sees(/Settle 1 conflict now.*status 0/s);
  expect((await tql.log(ops.workspace))[0]).toMatchObject({
    author: 'ops <ops@example.com>',
    message: 'resolve 1 conflict: @meaning[units].definition',
  });
  expect([await ops.get('sales@meaning[units].definition'), await tql.conflicts(ops.workspace)]).toEqual([
    'Boxes shipped',
    [],
  ]);
});

test('Ctrl-C gives the terminal back', async () => {
  const { tmux, sees, type, run } = terminal(await sandbox({ 'sales.csv': 'id\n1\n' }));
  run('ui');
  await sees('1 trace');
  type('C-c');
  await sees('status 0');
  expect(tmux('display-message', '-p', '#{alternate_on} #{cursor_flag}')).toBe('0 1\n');
});

test('ask takes an answer at once', async () => {
  const { sees, type, run } = terminal(await sandbox({ 't.csv': 'id,users_k\n1,4\n' }));
  run('ask t "How many?" --formula "SUM(users_k)"');
  await sees('Your answer');
  type('2', 'Enter');
  await sees(/range +4,000\n.*status 0/s);
});
