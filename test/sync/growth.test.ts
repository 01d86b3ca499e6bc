import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import * as tql from '../../src/index.ts';
import { commitTargets } from '../../src/store/operations/commit.ts';
import { Growth } from '../../src/sync/watch/growth.ts';
import { Recorder } from '../../src/sync/watch/recorder.ts';
import { sandbox } from '../support/sandbox.ts';
import { bigTable, lines } from '../support/tables.ts';

/** The seconds at which a file is due that is looked at once a second. */
function dueSeconds(last, sizeAt = (second) => second, growth = new Growth()) {
  const seconds = Array.from({ length: last + 1 }, (_, second) => second);
  return seconds.filter((second) => growth.isDueAt(second * 1000, sizeAt(second)));
}

test('a growing file is due ever less often, down to every five minutes', () => {
  expect(dueSeconds(1200)).toEqual([8, 24, 56, 120, 248, 504, 804, 1104]);
});

test.each([
  ['starts again when it shrinks', (second) => (second < 30 ? second : second - 30), [8, 24, 38]],
  ['is never due if it is written over and over', (second) => second % 5, []],
  ['is never due if its size stays', () => 5, []],
])('a file %s', (_, sizeAt, expected) => {
  expect(dueSeconds(40, sizeAt)).toEqual(expected);
});

test.each([
  [9, 1000, 0],
  [10, 1000, 2000],
  [10, 2001, 0],
])('after %i commits of a log that pauses for %i ms, it must stay still for %i ms more', (commits, pause, quiet) => {
  const growth = new Growth();
  for (let row = 0; row < commits; row++) {
    growth.isDueAt(row * pause, row);
    growth.recorded(row * pause + 400);
  }
  expect(growth.quietMs).toBe(quiet);
});

test.each([
  [55, false],
  [56, true],
])('whether a file that has grown for %i s may be shorter than its last version', (seconds, expected) => {
  const growth = new Growth();
  dueSeconds(seconds, undefined, growth);
  expect(growth.mayBeShorter).toBe(expected);
});

const LOG = `at,v\n${lines(20, (row) => `T${row},${row}`)}`;
const CRLF = LOG.replaceAll('\n', '\r\n');
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
const stored = async (box) => Buffer.concat([...(await tql.exportTrace(box.workspace, { format: 'csv' }))]);

function commitGrowing(box, mayBeShorter = false) {
  return commitTargets(box.workspace, [{ name: 'log.csv', isNamed: false }], { growing: { mayBeShorter } });
}

test.each([
  ['nothing', LOG, ''],
  ['half a record', LOG, 'T21'],
  ['half of its last cell', LOG, 'T21,2'],
  ['an open quote with line ends in it', LOG, 'T21,"one\ntwo\n'],
  ['an open quote, in a short file', 'at,v\nT1,1\n', 'T2,"one\ntwo\n'],
  ['half of a CRLF', CRLF, 'T21,21\r'],
  ['half a character', `${LOG}T21,é\n`, Buffer.from('T22,é').subarray(0, -1)],
  ['half a code unit', utf16(LOG), Buffer.from('T21,21\n', 'utf16le').subarray(0, -1)],
  ['half a record after many chunks', bigTable(5000), '5000,item'],
])('of a new file that ends in %s, the whole records are committed', async (_, whole, rest) => {
  const box = await sandbox();
  const content = Buffer.concat([Buffer.from(whole), Buffer.from(rest)]);
  box.write({ 'log.csv': content });
  expect((await commitGrowing(box)).failures).toEqual([]);
  expect((await stored(box)).toString('latin1')).toBe(Buffer.from(whole).toString('latin1'));
  expect(fs.readFileSync(box.path('log.csv')).equals(content)).toBe(true);
  expect(box.notices.filter((notice) => !notice.startsWith('read as'))).toEqual([]);
});

test('what was left out is committed once the file has stopped', async () => {
  const box = await sandbox({ 'log.csv': LOG });
  box.write({ 'log.csv': `${LOG}T21,21\nT22,22` });
  fs.utimesSync(box.path('log.csv'), 1, 1);
  await commitGrowing(box);
  expect(box.json('status').changed).toEqual(['log.csv']);
  expect(await box.commit()).toMatchObject([{ document: 2, message: '1 row added' }]);
});

test('a table that is being written again is not cut down to what has arrived, at first', async () => {
  const box = await sandbox({ 'log.csv': LOG });
  box.write({ 'log.csv': LOG.slice(0, 40) });
  expect((await commitGrowing(box)).failures).toMatchObject([{ error: { code: 'file_changing' } }]);
  expect((await commitGrowing(box, true)).results).toMatchObject([{ changed: true }]);
});

test('a growing file that is stale is merged, and replaced only once it has stopped', async () => {
  const box = await sandbox({ 'log.csv': LOG });
  box.cli('set', 'log@table[0].v', '7');
  box.write({ 'log.csv': `${LOG}T21,21\nT2` });
  await commitGrowing(box);
  expect([box.read('log.csv'), await box.get('log@table[0].v')]).toEqual([`${LOG}T21,21\nT2`, '7']);
  await box.commit({ 'log.csv': `${LOG}T21,21\nT22,22\n` });
  expect(box.read('log.csv')).toBe(`${LOG.replace('T1,1', 'T1,7')}T21,21\nT22,22\n`);
});

test('the recorder commits a file that has not paused since it was due', async () => {
  const box = await sandbox({ 'log.csv': LOG });
  const events = [];
  vi.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const committed = new Promise((resolve) => {
    const recorder = new Recorder(box.workspace, true, (event) => resolve(events.push(event)));
    onTestFinished(() => recorder.close());
    for (let row = 21; row <= 101; row++) {
      fs.appendFileSync(box.path('log.csv'), `${row > 21 ? '0\n' : ''}T${row},`);
      recorder.touch('log.csv');
      vi.advanceTimersByTime(100);
    }
  });
  await committed;
  expect(events).toMatchObject([{ event: 'committed', message: '80 rows added' }]);
});
