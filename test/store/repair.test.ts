import fs from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { ROOT, Sandbox, sandbox, twoTeams } from '../support/sandbox.ts';
import { bigTable } from '../support/tables.ts';

function loosePath(box, revision) {
  const oid = box.git('rev-parse', revision);
  const path = box.path(`.tqlstore/objects/${oid.slice(0, 2)}/${oid.slice(2)}`);
  fs.chmodSync(path, 0o644);
  return path;
}

test.each([
  ['truncated', (path) => fs.truncateSync(path, 9)],
  ['altered', (path) => fs.writeFileSync(path, deflateSync('blob 4\x001,z\n'))],
  ['missing', (path) => fs.rmSync(path)],
])('a %s chunk is found with its documents, and restored from the working file', async (_, damage) => {
  const box = await sandbox({ 't.csv': 'id,v\n1,a\n' });
  await box.commit({ 't.csv': 'id,v\n1,b\n' });
  await box.define('t', 'v', 'A value');
  damage(loosePath(box, 'tql/t.csv/main:table/00/01.csv'));
  const { status, stdout } = box.run(['verify']);
  expect([status, stdout]).toEqual([1, expect.stringContaining('t.csv, documents 1, 2')]);
  box.cli('verify', '--repair');
  await box.expectSound();
});

test('an old commit, an old chunk and a ref are restored with the help of a remote', async () => {
  const { finance } = await twoTeams({ 't.csv': 'id,v\n1,a\n' });
  await finance.commit({ 't.csv': 'id,v\n1,b\n' });
  for (const path of ['tql/t.csv/main~', 'tql/t.csv/main~:table/00/01.csv'].map((revision) =>
    loosePath(finance, revision),
  ))
    fs.rmSync(path);
  finance.write({ '.tqlstore/refs/heads/tql/t.csv/main': '' });
  finance.cli('verify', '--repair');
  expect(await finance.get('t#document[0].@table[0].v')).toBe('a');
  await finance.expectSound();
});

test('a ref that is gone is found and restored', async () => {
  const box = await sandbox({ 't.csv': 'id,v\n1,a\n' });
  fs.rmSync(box.path('.tqlstore/refs/heads/tql/t.csv/main'));
  expect((await tql.repair(box.workspace)).repaired).toEqual(['refs/heads/tql/t.csv/main']);
  expect(await box.get('t@table[0].v')).toBe('a');
});

test('a damaged pack is replaced', async () => {
  const box = await sandbox({ 't.csv': bigTable(20_000) });
  await tql.gc(box.workspace);
  const pack = `${box.workspace.objects.packs()[0].stem}.pack`;
  const bytes = fs.readFileSync(pack);
  fs.writeFileSync(pack, bytes.fill(0, bytes.length >> 1, (bytes.length >> 1) + 20));
  expect((await tql.repair(box.workspace)).repaired).toHaveLength(1);
  await box.expectSound();
});

test('damaged caches and lost state are rebuilt without a word', async () => {
  const box = await sandbox({ 't.csv': bigTable(20_000) });
  const caches = fs
    .readdirSync(box.path('.tqlstore/cache'), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile());
  expect(caches.length).toBeGreaterThan(0);
  for (const { parentPath, name } of caches) fs.truncateSync(join(parentPath, name), 40);
  fs.appendFileSync(box.path('t.csv'), '20000,new,1,x\n');
  expect(box.run(['commit'])).toEqual({ status: 0, stdout: 't.csv  document 1  1 row added\n', stderr: '' });
  fs.rmSync(box.path('.tqlstore/work'), { recursive: true });
  expect(await box.commit()).toMatchObject([{ trace: 't.csv', changed: false }]);
});

test('gc runs beside writers, needs no git, and drops nothing', async () => {
  const box = await sandbox({ 't.csv': 'id,v\n1,a\n' });
  const packing = (async () => {
    for (let round = 0; round < 4; round++)
      expect((await box.start(['gc'], { PATH: '/nonexistent' }).done).status).toBe(0);
  })();
  for (let round = 0; round < 40; round++) await box.define('t', 'v', `Take ${round}`);
  await packing;
  await tql.gc(box.workspace);
  expect([box.workspace.objects.looseOids(), (await tql.log(box.workspace)).length]).toEqual([[], 41]);
  await box.expectSound();
});

test('packing starts on its own once loose objects pile up, and leaves earlier packs alone', async () => {
  const box = await sandbox({ 't.csv': 'id,v\n1,a\n' });
  await tql.gc(box.workspace);
  const [{ stem }] = box.workspace.objects.packs();
  box.cli('define', 't', 'v', 'Too little to pack');
  expect(box.workspace.objects.looseOids()).not.toEqual([]);
  const litter = Array.from({ length: 4000 }, (_, blob) => `litter/${blob}`);
  box.write(Object.fromEntries(litter.map((name) => [name, name])));
  box.git('hash-object', '-w', ...litter);
  box.cli('define', 't', 'v', 'Enough');
  const { objects } = box.workspace;
  expect([objects.looseOids(), objects.packs().length, fs.existsSync(`${stem}.pack`)]).toEqual([[], 2, true]);
  await box.expectSound();
});

test('a store in format version 1 opens whole', async () => {
  const box = new Sandbox();
  fs.cpSync(join(ROOT, 'fixtures/store-v1'), box.dir, { recursive: true });
  fs.renameSync(box.path('store'), box.path('.tqlstore'));
  expect(box.json('list')).toMatchObject([
    { trace: 'audit.tql', documents: 2 },
    { trace: 'de/Filialen.csv', documents: 2, rows: 5 },
    { trace: 'transfers.csv', documents: 5, conflicts: 1 },
  ]);
  expect(box.json('status')).toMatchObject({ changed: [], missing: [], unreadable: [] });
  expect(box.cli('export', 'transfers', '0', '--format', 'csv')).toBe(
    box.read('transfers.csv').replace(',505,', ',500,'),
  );
  expect((await tql.conflicts(box.workspace))[0].sides.map(({ value }) => value).sort()).toEqual(['Gross', 'Net']);
  box.cli('resolve', 'transfers', '--all', '--ours');
  expect(await box.get('transfers@meaning[amount_usd].definition')).toBe('Gross');
  await box.expectSound();
});
