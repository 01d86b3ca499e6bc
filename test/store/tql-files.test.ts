import fs from 'node:fs';
import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { writeWhole } from '../../src/store/operations/files.ts';
import { Sandbox, sandbox } from '../support/sandbox.ts';
import { documentOf } from '../support/tables.ts';

const CSV = 'id,n\nA1,10\nA2,20\n';
const note = (key) => ({ key, value: 'x' });
const keysIn = (path) =>
  tql.getDocuments(tql.parseTql(path)).map(({ context }) => context.rows.map(({ key }) => key).join(''));

/** A file of three documents, of which the last two were each made from the first. */
function branched() {
  const box = new Sandbox();
  const conversation = ['a', 'b'].reduce(
    (before, key) =>
      tql.applyChangesToConversation(before, (next) => tql.insertRowInMemory(next, 'context', note(key)), 0),
    { sequence: [{ '#document[+0]': documentOf(CSV) }] },
  );
  tql.writeTql(box.path('c.tql'), conversation);
  return { box, path: box.path('c.tql'), conversation };
}

test('a conversation is written, and read back, as text and as JSON', () => {
  const { box, path, conversation } = branched();
  expect(tql.parseTql(path)).toEqual(conversation);
  tql.writeTqlJson(box.path('c.json'), tql.getLastDocument(conversation));
  expect(JSON.parse(box.read('c.json'))).toEqual(tql.getLastDocument(conversation));
});

test('rows are edited in the first document, or in the one that is named, and the rest stays', () => {
  const { box, path } = branched();
  tql.insertRow(path, 'context', note('c'));
  tql.insertRows(path, 'context', ['d', 'e', 'f'].map(note), 2);
  expect(keysIn(path)).toEqual(['c', 'a', 'bdef']);
  tql.updateRow(path, 'context', 1, { key: 'g' }, 1);
  tql.deleteRows(path, 'context', [1, 3], 2);
  tql.deleteRow(path, 'context', 1);
  expect(keysIn(path)).toEqual(['', 'g', 'df']);
  expect(box.read('c.tql')).toContain('$diff[+0→+2]:');
  expect(tql.getLastDocument(tql.parseTql(path)).structure).toEqual(documentOf(CSV).structure);
});

test.each([
  [(path) => tql.insertRow(path, 'context', note('c'), 3), 'c.tql: there is no document 3'],
  [(path) => tql.deleteRow(path, 'context', 1), 'c.tql: there is no row 1'],
  [(path) => tql.updateRow(path, 'meening', 1, {}), 'c.tql: no facet "meening"'],
  [(path) => tql.writeTql(path, documentOf(CSV)), 'this is no conversation'],
])('a refusal leaves the file as it was: %#', (call, message) => {
  const { box, path } = branched();
  const before = box.read('c.tql');
  expect(() => call(path)).toThrow(message);
  expect([box.read('c.tql'), fs.readdirSync(box.dir)]).toEqual([before, ['c.tql']]);
});

test('a write that is refused at the last moment leaves nothing behind', () => {
  const box = new Sandbox();
  box.write({ 'c.tql': 'old' });
  expect(() => writeWhole(box.path('c.tql'), ['new'], () => expect.unreachable('changed'))).toThrow('changed');
  expect([box.read('c.tql'), fs.readdirSync(box.dir)]).toEqual(['old', ['c.tql']]);
});

test('a file is replaced whole, through a link, and keeps its permissions', () => {
  const { box, path } = branched();
  fs.chmodSync(path, 0o600);
  fs.symlinkSync('c.tql', box.path('link.tql'));
  const { ino } = fs.statSync(path);
  tql.insertRow(box.path('link.tql'), 'context', note('c'));
  expect([keysIn(path)[0], fs.statSync(path).mode & 0o777, fs.statSync(path).ino === ino]).toEqual(['c', 0o600, false]);
});

test.each([
  ['@context:\nloose words', 'c.tql, line 2'],
  [Buffer.from('@context:\n| key |\n|-|\n| café |', 'latin1'), 'windows-1252'],
])('a file that cannot be read for certain is refused: %#', (content, message) => {
  const box = new Sandbox();
  box.write({ 'c.tql': content });
  expect(() => tql.parseTql(box.path('c.tql'))).toThrow(message);
});

test('a notes file stays one, and gains no empty facet', async () => {
  const box = await sandbox({ 't.csv': CSV });
  box.write({ 't.csv.tql': '@tasks:\n| name |\n|-|\n| total |' });
  tql.insertRow(box.path('t.csv.tql'), 'context', note('a'));
  await box.commit();
  expect([await box.get('t@context'), (await box.get('t@meaning')).length]).toEqual([[note('a')], 2]);
});
