import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { Sandbox, sandbox } from '../support/sandbox.ts';

const TABLE = 'id,n\nA1,10\n';

/** Gives x.csv other names. `deep/..` is `sub`, and not the folder that its text suggests. */
function link(box) {
  fs.mkdirSync(box.path('sub/inner'), { recursive: true });
  fs.symlinkSync('x.csv', box.path('soft.csv'));
  fs.linkSync(box.path('x.csv'), box.path('hard.csv'));
  fs.symlinkSync('.', box.path('here'));
  fs.symlinkSync('sub/inner', box.path('deep'));
  return [
    'x.csv',
    './x.csv',
    'sub/../x.csv',
    box.path('x.csv'),
    'soft.csv',
    'hard.csv',
    'here/x.csv',
    'deep/../../x.csv',
  ];
}

test('create writes over its input by no path', () => {
  const box = new Sandbox();
  box.write({ 'x.csv': TABLE });
  for (const out of link(box)) expect(box.json('create', '--in', 'x.csv', '--out', out).error?.code, out).toBe('usage');
  const fd = fs.openSync(box.path('x.csv'), 'r');
  onTestFinished(() => fs.closeSync(fd));
  expect(box.run(['create', '--in', '-', '--out', 'x.csv'], { stdio: [fd, 'pipe', 'pipe'] }).status).toBe(2);
  expect(box.read('x.csv')).toBe(TABLE);
});

test('export writes over a working file by no path, nor in place of a missing one', async () => {
  const box = await sandbox({ 'x.csv': TABLE });
  fs.rmSync(box.path('x.csv.tql'));
  fs.symlinkSync('x.csv.tql', box.path('dangling'));
  for (const out of [...link(box), 'x.csv.tql', 'dangling'])
    expect(box.json('export', 'x.csv', '--format', 'json', '-o', out).error?.code, out).toBe('exists');
  expect(box.json('export', 'x.csv', '-o', '.tqlstore/work/x.csv.json').error.code).toBe('unsafe_path');
  expect([box.read('x.csv'), box.exists('x.csv.tql')]).toEqual([TABLE, false]);
});

test('a working file is safe from a command that runs outside its workspace', async () => {
  const [box, outside] = [await sandbox({ 'x.csv': TABLE }), new Sandbox()];
  outside.write({ 'y.csv': TABLE });
  expect(outside.json('create', '--in', 'y.csv', '--out', box.path('x.csv.tql')).error.code).toBe('exists');
});

test('any other file is replaced, through a link too, and a device is written to', async () => {
  const box = await sandbox({ 'x.csv': TABLE });
  box.write({ 'old.csv': 'old', 'linked.csv': 'old' });
  fs.symlinkSync('linked.csv', box.path('link.csv'));
  for (const out of ['old.csv', 'link.csv', '/dev/null']) box.cli('export', 'x.csv', '--format', 'csv', '-o', out);
  expect([box.read('old.csv'), box.read('linked.csv')]).toEqual([TABLE, TABLE]);
});
