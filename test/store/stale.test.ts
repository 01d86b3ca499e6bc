import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { writeConversation } from '../../src/tql/text/write.ts';
import { sandbox, twoTeams } from '../support/sandbox.ts';
import { bigTable, csv, documentOf } from '../support/tables.ts';

const OLD = csv('id,n,state A1,10,open A2,20,open');
const NEW_ROW = 'A3,30,open\n';
const set = (text) => text.replace('10', '999');
const paid = (text) => text.replace('20,open', '20,paid');
const warnings = (box) => box.notices.splice(0).filter((message) => message.includes('stale save, which'));
const asIs = (box, ...paths) => box.commit({}, { paths, asIs: true });

/** Finance makes each save in turn, and ops pulls each. */
async function afterPulls(...saves) {
  const teams = await twoTeams({ 't.csv': OLD });
  const receive = async (text) => {
    await teams.finance.commit({ 't.csv': text });
    await teams.finance.push();
    await teams.ops.pull();
  };
  for (const text of saves) await receive(text);
  return { ...teams, receive };
}

describe('a table', () => {
  test('is merged as a branch, for the whole team', async () => {
    const { finance, ops } = await afterPulls(set(OLD) + NEW_ROW);
    await ops.commit({ 't.csv': paid(OLD) });
    expect(warnings(ops)).toEqual([expect.stringMatching(/after document 0.*`tqlstore commit --as-is t\.csv`/)]);
    await ops.push();
    await finance.pull();
    expect([ops.read('t.csv'), finance.read('t.csv')]).toEqual(Array(2).fill(paid(set(OLD)) + NEW_ROW));
    await ops.expectSound();
  });

  test.each([
    ['before both pulls', OLD],
    ['between them', set(OLD)],
  ])('from %s loses neither', async (_, buffer) => {
    const { ops } = await afterPulls(set(OLD), set(OLD) + NEW_ROW);
    await ops.commit({ 't.csv': paid(buffer) });
    expect(ops.read('t.csv')).toBe(paid(set(OLD)) + NEW_ROW);
  });

  test('that has another row under the key of one that came in keeps both, in a conflict', async () => {
    const { ops } = await afterPulls(OLD + NEW_ROW);
    await ops.commit({ 't.csv': `${OLD}A3,77,paid\n` });
    const [{ sides }] = ops.json('conflicts').flatMap((entry) => entry.conflicts ?? entry);
    expect(sides.map(({ cells }) => cells.n).sort()).toEqual(['30', '77']);
  });

  test('that makes one change that came in, and undoes the others, is an edit with a warning', async () => {
    const { ops } = await afterPulls(paid(set(OLD)) + NEW_ROW);
    await ops.commit({ 't.csv': paid(OLD) });
    expect([ops.read('t.csv'), ops.notices.join()]).toEqual([paid(OLD), expect.stringContaining('undoes 2 changes')]);
  });

  test('can be saved again and again from one editor, which may change its mind', async () => {
    const { ops, receive } = await afterPulls(set(OLD));
    await ops.commit({ 't.csv': paid(OLD) });
    await ops.commit({ 't.csv': paid(OLD) });
    await ops.commit({ 't.csv': OLD.replace('20,open', '21,void') });
    await receive(set(OLD) + NEW_ROW);
    await ops.commit({ 't.csv': OLD.replace('20,open', '21,open') });
    expect(ops.read('t.csv')).toBe(set(OLD).replace('20,open', '21,open') + NEW_ROW);
    expect([warnings(ops).length, await tql.conflicts(ops.workspace)]).toEqual([4, []]);
  });

  test('outlasts more rewrites than are remembered', async () => {
    const box = await sandbox({ 't.csv': OLD });
    for (let row = 0; row < 65; row++)
      await tql.insert(box.workspace, { facet: 'table', fields: { id: `B${row}`, n: `${row}` } });
    const newest = box.read('t.csv');
    await box.commit({ 't.csv': paid(OLD) });
    expect(box.read('t.csv')).toBe(paid(newest));
  });

  test('that undoes only some is an edit, and so is one that takes back its own', async () => {
    const { ops } = await afterPulls(set(OLD) + NEW_ROW);
    for (const text of [OLD + NEW_ROW, paid(OLD) + NEW_ROW, OLD + NEW_ROW]) {
      await ops.commit({ 't.csv': text });
      expect([ops.read('t.csv'), warnings(ops)]).toEqual([text, []]);
    }
  });

  test('that writes over what came in is a conflict, in which the save is our side', async () => {
    const { ops } = await afterPulls(set(OLD) + NEW_ROW);
    await ops.commit({ 't.csv': OLD.replace('10', '7') });
    expect(warnings(ops)[0]).toContain('1 conflict');
    ops.cli('resolve', 't', '--all', '--ours');
    expect(ops.read('t.csv')).toBe(OLD.replace('10', '7') + NEW_ROW);
  });

  test('with no edit of its own makes no document, and status does not take it for clean', async () => {
    const { ops } = await afterPulls(set(OLD));
    ops.write({ 't.csv': OLD });
    expect([ops.json('status').changed, ops.json('status').changed]).toEqual([['t.csv'], ['t.csv']]);
    expect(await ops.commit()).toMatchObject([{ changed: false, document: 1 }]);
    expect([ops.read('t.csv'), warnings(ops).length]).toEqual([set(OLD), 1]);
  });

  test('is found by whichever command commits it, and stays if that command fails', async () => {
    const { ops, receive } = await afterPulls(set(OLD));
    ops.write({ 't.csv': paid(OLD) });
    await expect(ops.define('t', 'absent', 'Nothing')).rejects.toThrow('absent');
    expect([ops.read('t.csv'), warnings(ops)]).toEqual([paid(OLD), []]);
    await receive(set(OLD) + NEW_ROW);
    expect([ops.read('t.csv'), warnings(ops).length]).toEqual([paid(set(OLD)) + NEW_ROW, 1]);
  });

  test('keeps a new name of a column, and the notes on it', async () => {
    const { ops } = await afterPulls(OLD.replace('state', 'status'));
    await ops.define('t', 'status', 'Where it stands');
    await ops.commit({ 't.csv': paid(OLD) });
    expect(ops.read('t.csv')).toBe(paid(OLD).replace('state', 'status'));
    expect(await ops.get('t@meaning[status].definition')).toBe('Where it stands');
  });

  test('of many chunks is told apart from an edit', async () => {
    const table = (...rows) => bigTable(8000, (row, line) => (rows.includes(row) ? line.replace('some', 'few') : line));
    const box = await sandbox({ 't.csv': table() });
    box.cli('set', 't@table[10].note', 'few words to fill the row');
    await box.commit({ 't.csv': table(7000) });
    await box.commit({ 't.csv': table(10, 4000, 7000) });
    expect([box.read('t.csv') === table(10, 4000, 7000), warnings(box).length]).toEqual([true, 1]);
  });

  test.each([
    ['restore', ['restore', 't', 'HEAD']],
    ['switch', ['branch', 't', 'side'], ['switch', 't', 'side']],
  ])('matches no state from before a %s', async (_, ...commands) => {
    const { ops } = await afterPulls(set(OLD));
    for (const args of commands) ops.cli(...args);
    await ops.commit({ 't.csv': paid(OLD) });
    expect([ops.read('t.csv'), warnings(ops)]).toEqual([paid(OLD), []]);
  });
});

describe('notes', () => {
  const defined = (text, column, definition) =>
    text.replace(new RegExp(`\\| ${column} +\\| +\\|`), `| ${column} | ${definition} |`);
  const meanings = async (box) =>
    (await box.get('t@meaning')).map((row) => [row.definition, row.user_confirmed, row.source].join(' ').trim());

  async function afterDefinition() {
    const { finance, ops } = await twoTeams({ 't.csv': OLD });
    const buffer = ops.read('t.csv.tql');
    await finance.define('t', 'n', 'Units');
    await finance.commit({ 't.csv': set(OLD) });
    await finance.push();
    await ops.pull();
    return { ops, buffer };
  }

  test('keep what came in and who stands behind each, however often they are saved', async () => {
    const { ops, buffer } = await afterDefinition();
    const structure = await ops.get('t@structure');
    await ops.commit({ 't.csv.tql': defined(buffer, 'id', 'Order') });
    await ops.commit({ 't.csv.tql': defined(defined(buffer, 'id', 'Order'), 'state', 'Stage') });
    expect(await meanings(ops)).toEqual(['Order true ops', 'Units true finance', 'Stage true ops']);
    expect([await ops.get('t@structure'), ops.read('t.csv')]).toEqual([structure, set(OLD)]);
    expect(warnings(ops)).toEqual(Array(2).fill(expect.stringContaining('--as-is t.csv.tql`')));
  });

  test.each([
    ['both files are stale', OLD, true],
    ['only the notes are', set(OLD), true],
    ['only the table is', OLD, false],
  ])('and a table are saved together, and %s', async (_, table, areNotesStale) => {
    const { ops, buffer } = await afterDefinition();
    const notes = defined(areNotesStale ? buffer : ops.read('t.csv.tql'), 'id', 'Order');
    await ops.commit({ 't.csv': paid(table), 't.csv.tql': notes });
    expect(await meanings(ops)).toEqual(['Order true ops', 'Units true finance', 'inferred']);
    expect([ops.read('t.csv'), await tql.conflicts(ops.workspace)]).toEqual([paid(set(OLD)), []]);
  });

  test('in which a definition is blanked are an edit', async () => {
    const { ops } = await afterDefinition();
    const [{ message }] = await ops.commit({ 't.csv.tql': ops.read('t.csv.tql').replace('Units', '') });
    expect([message, warnings(ops)]).toEqual([expect.stringContaining('the definition of n'), []]);
  });

  test('are taken as they stood after the merge, and the table is left alone', async () => {
    const { ops, buffer } = await afterDefinition();
    const structure = await ops.get('t@structure');
    await ops.commit({ 't.csv.tql': defined(buffer, 'id', 'Order') });
    await asIs(ops, 't.csv.tql');
    expect([await meanings(ops), ops.read('t.csv')]).toEqual([['Order true ops', 'inferred', 'inferred'], set(OLD)]);
    expect(await ops.get('t@structure')).toEqual(structure);
  });
});

describe('a conversation', () => {
  const conversation = (...tables) => writeConversation(tables.map(documentOf));
  const rows = async (box) => (await box.get('c@table')).map((row) => Object.values(row).join()).join(' ');

  async function afterSet() {
    const box = await sandbox({ 'c.tql': conversation(OLD) });
    const buffer = box.read('c.tql');
    box.cli('set', 'c@table[0].n', '999');
    return { box, buffer };
  }

  test('that was edited in place is merged, twice, and can then be taken as it stood', async () => {
    const { box, buffer } = await afterSet();
    await box.commit({ 'c.tql': buffer.replace(/(A2 +\| )20/, '$121') });
    await box.commit({ 'c.tql': buffer.replace(/(A2 +\| )20/, '$122') });
    expect([await rows(box), warnings(box).length]).toEqual(['A1,999,open A2,22,open', 2]);
    expect(box.read('c.tql')).toContain('999');
    await asIs(box, 'c.tql');
    expect(await rows(box)).toBe('A1,10,open A2,22,open');
  });

  test('that gained a document is merged', async () => {
    const { box } = await afterSet();
    await box.commit({ 'c.tql': conversation(OLD, paid(OLD)) });
    expect(await rows(box)).toBe('A1,999,open A2,20,paid');
  });

  test('that lacks the new document and writes over its one cell is a conflict', async () => {
    const { box, buffer } = await afterSet();
    await box.commit({ 'c.tql': buffer.replace(/(A1 +\| )10/, '$17') });
    expect(await tql.conflicts(box.workspace)).toHaveLength(1);
  });
});

describe('--as-is', () => {
  test('records the file as it stands', async () => {
    const { ops } = await afterPulls(set(OLD) + NEW_ROW);
    const [{ message }] = await ops.commit({ 't.csv': paid(OLD) }, { asIs: true });
    expect([ops.read('t.csv'), warnings(ops), message]).toEqual([paid(OLD), [], expect.stringContaining('row A3')]);
  });

  test.each([
    ['that had an edit', paid(OLD)],
    ['that had none', OLD],
    ['that opened a conflict', OLD.replace('10', '7')],
  ])('after the merge of a save %s gives that file back, once', async (_, saved) => {
    const { ops } = await afterPulls(set(OLD) + NEW_ROW);
    await ops.commit({ 't.csv': saved });
    await asIs(ops);
    expect([ops.read('t.csv'), await tql.conflicts(ops.workspace)]).toEqual([saved, []]);
    expect(await asIs(ops, 't.csv')).toMatchObject([{ changed: false }]);
  });

  test('after the merge keeps what came in later, and does nothing after an ordinary save', async () => {
    const { ops, receive } = await afterPulls(set(OLD));
    await ops.commit({ 't.csv': paid(OLD) });
    await receive(set(OLD) + NEW_ROW);
    await asIs(ops, 't.csv');
    expect(ops.read('t.csv')).toBe(paid(OLD) + NEW_ROW);

    ops.cli('set', 't@table[0].n', '5');
    await ops.commit({ 't.csv': paid(OLD) + NEW_ROW });
    await ops.commit({ 't.csv': `${ops.read('t.csv')}A4,40,open\n` });
    expect(await asIs(ops, 't.csv')).toMatchObject([{ changed: false }]);
  });

  test('with no name does not choose among several merged saves', async () => {
    const box = await sandbox({ 't.csv': OLD, 'u.csv': OLD });
    for (const name of ['t', 'u']) box.cli('set', `${name}@table[0].n`, '999');
    await box.commit({ 't.csv': OLD, 'u.csv': OLD });
    expect(box.run(['commit', '--as-is']).stderr).toMatch(/--as-is t\.csv.*\n.*--as-is u\.csv/);
    await asIs(box, 'u.csv');
    expect([box.read('t.csv'), box.read('u.csv')]).toEqual([set(OLD), OLD]);
  });

  test('is named with a path that works where the user is', async () => {
    const box = await sandbox({ 'data/-q 1.csv': OLD });
    box.cli('set', 'data/-q 1.csv@table[0].n', '999');
    fs.writeFileSync(box.path('data/-q 1.csv'), OLD);
    expect(box.run(['-C', 'data', 'commit']).stderr).toContain("`tqlstore commit --as-is './-q 1.csv'`");
  });
});
