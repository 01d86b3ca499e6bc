import { expect, test } from 'vitest';
import { documentFates, notesFates, staleness, tableFates } from '../../../src/tql/merge/stale.ts';
import { sameCell } from '../../../src/tql/merge/stale-cells.ts';
import { withOwnCredits } from '../../../src/tql/merge/stale-credits.ts';
import { staleOrigin } from '../../../src/tql/merge/stale-origin.ts';
import { Table } from '../../../src/tql/table/table.ts';
import { fileVersion } from '../../support/merges.ts';
import { notesWith } from '../../support/notes.ts';
import { csv, documentOf } from '../../support/tables.ts';

const OLD = 'id,n,state A1,10,open A2,20,open';
const SET = 'id,n,state A1,999,open A2,20,open';
const BOTH = `${SET} A3,30,open`;
const PAID = 'id,n,state A1,10,open A2,20,paid';

function isStale(...texts) {
  const [earlier, current, saved] = texts.map((text) => fileVersion(csv(text)));
  return staleness(tableFates({ earlier, current, saved })) > 0;
}

test.each([
  ['undoes a cell and a row, and edits another', BOTH, PAID],
  ['has no edit of its own', BOTH, OLD],
  ['lacks the row, and writes a third value in the cell', BOTH, 'id,n,state A1,7,open A2,20,open'],
  ['adds a row of its own under the same key', BOTH, `${OLD} A3,55,open`],
  ['adds a like row under another key', `${OLD} A3,30,open`, `${OLD} A4,55,open`],
  ['brings a deleted row back', 'id,n,state A2,20,open', PAID],
  ['brings a deleted row back, edited', 'id,n,state A1,10,open', PAID],
  ['lacks a new column', 'id,n,state,by A1,10,open,x A2,20,open,y', PAID],
  ['has a dropped column', 'id,state A1,open A2,open', PAID],
  ['has the old name of a column', 'id,units,state A1,10,open A2,20,open', PAID],
  ['has the old order of rows', 'id,n,state A2,20,open A1,10,open', PAID],
  ['has the old order of columns', 'id,state,n A1,open,10 A2,open,20', PAID],
  ['is re-spelled and re-delimited', SET, 'id;n;state A1;10,00;open A2;20,00;paid'],
  ['is re-sorted', BOTH, 'id,n,state A2,20,paid A1,10,open'],
])('a save is stale if it %s', (_, current, saved) => {
  expect(isStale(OLD, current, saved)).toBe(true);
});

test.each([
  ['keeps all', BOTH, `${BOTH} A4,40,open`],
  ['undoes the cell, and keeps the row', BOTH, `${OLD} A3,30,open`],
  ['undoes the cell, and edits the row', BOTH, `${OLD} A3,30,paid`],
  ['undoes the row, and keeps the cell', BOTH, SET],
  ['undoes the row, and keeps the cell in another spelling', BOTH, 'id;n;state A1;999,00;open A2;20,00;open'],
  ['only writes a third value in the cell', SET, 'id,n,state A1,7,open A2,20,open'],
  ['only deletes the edited row', SET, 'id,n,state A2,20,open'],
  ['undoes the cell, and keeps a deletion', 'id,n,state A1,999,open', 'id,n,state A1,10,open'],
  ['undoes the cell, and keeps a rename', SET.replace(',n,', ',N,'), OLD.replace(',n,', ',N,')],
  ['undoes the cell, and keeps a re-sort', 'id,n,state A2,20,open A1,999,open', 'id,n,state A2,20,open A1,10,open'],
  ['undoes only a re-spelling', 'id,n,state A1,10.0,open A2,20.0,open', PAID],
  ['is another table altogether', BOTH, 'x,y p,q'],
])('a save is an edit if it %s', (_, current, saved) => {
  expect(isStale(OLD, current, saved)).toBe(false);
});

test.each([
  ['all of 2', 2, 2, true],
  ['1 of 2', 2, 1, false],
  ['8 of 9', 9, 8, true],
  ['7 of 9', 9, 7, false],
])('whether a save that keeps %s new chunks is settled unread', (_, fresh, kept, isUnread) => {
  const { table, notes } = fileVersion(csv(OLD));
  let reads = 0;
  const text = ({ id }) => {
    reads++;
    return id;
  };
  const version = (edited) => {
    const chunks = Array.from({ length: 12 }, (_, row) => ({ id: `A${row},${row < edited ? 2 : 1},open\n`, rows: 1 }));
    return { notes, table: new Table({ ...table.source, chunks, text }) };
  };
  const undone = staleness(tableFates({ earlier: version(0), current: version(fresh), saved: version(kept) }));
  expect([undone, reads === 0]).toEqual([undefined, isUnread]);
});

const meaning = (n = {}, id = {}) => ({
  meaning: notesWith({
    meaning: [
      { column: 'id', ...id },
      { column: 'n', ...n },
    ],
  }).meaning,
});
const BY_OPS = { definition: 'Units', user_confirmed: 'true', source: 'ops' };

test.each([
  ['lacks a definition, and adds another', meaning({}, { definition: 'Order' }), true],
  ['defines and confirms the same column', meaning({ definition: 'Boxes', user_confirmed: 'true' }), true],
  ['blanks the definition, and leaves its author', meaning({ ...BY_OPS, definition: '' }), false],
  ['rewords the definition', meaning({ ...BY_OPS, definition: 'Boxes' }), false],
  ['leaves the facet out', {}, false],
])('whether a notes file is stale if it %s', (_, written, expected) => {
  const [earlier, current] = [meaning(), meaning(BY_OPS)].map((facets) => ({ ...notesWith(), ...facets }));
  expect(staleness(notesFates(earlier, current, written)) > 0).toBe(expected);
});

test.each([
  ['1.50', '1,5', true],
  ['2024-01-15', '1/15/2024', true],
  ['2024-01-02', '2024-02-01', false],
  ['12345678901234567', '12345678901234568', false],
  ['0', '', false],
])('whether %s and %s may be one value', (a, b, expected) => {
  expect(sameCell(a, b)).toBe(expected);
});

/** A version is a word, and each of its letters a cell. */
function* letterFates({ earlier, current, saved }) {
  for (const [at, letter] of [...current].entries())
    if (letter !== earlier[at]) yield { [letter]: 'kept', [earlier[at]]: 'undone' }[saved[at]] ?? 'overwritten';
}

test.each([
  ['the state before both rewrites', 'aaa>baa baa>bba', 'bba', 'aax', 'aaa'],
  ['the state between them', 'aaa>baa baa>bba', 'bba', 'bax', 'baa'],
  ['none, if it keeps the last and undoes the first', 'aaa>baa baa>bba', 'bba', 'abx', undefined],
  ['found past a change that was taken back', 'aaa>bba bba>baa', 'baa', 'aax', 'aaa'],
  ['the older of two that tie', 'aaa>baa baa>bba', 'bba', 'xaa', 'aaa'],
  ['the newer, if the user has saved since the older', 'aaa>baa! caa>cba', 'cba', 'xaa', 'caa'],
  ['one from before an ordinary save', 'aaa>baa!', 'bca', 'aax', 'aaa'],
  ['none, if it only takes back an edit of its own', 'aaa>baa! baa>aaa!', 'aca', 'aaa', undefined],
  ['found past 3 kept changes', 'aa>bb bb>bc bc>bd bd>ba', 'ba', 'aa', 'aa'],
  ['not sought past 4', 'aa>bb bb>bc bc>bd bd>be be>ba', 'ba', 'aa', undefined],
])('the origin of a save is %s', (_, written, current, saved, expected) => {
  const rewrites = written.split(' ').map((text) => {
    const [from, to] = text.split(/[>!]/);
    return { from, to, isSeen: text.endsWith('!') };
  });
  expect(staleOrigin(rewrites, { current, saved }, letterFates)).toBe(expected);
});

test.each([
  ['holds it', [OLD, SET, PAID], 'kept'],
  ['has no room for it', [PAID], 'undone'],
  ['may hold it edited', [OLD, PAID], 'overwritten'],
])('a document that came in, in a conversation file that %s', (_, written, expected) => {
  const read = (texts) => texts.map((text) => documentOf(csv(text)));
  expect([...documentFates(read([OLD]), read([SET]), read(written))]).toEqual([expected]);
});

test.each([
  [
    'keeps its credit if the file lacks all of it',
    'meaning',
    { source: 'inferred', user_confirmed: '' },
    false,
    'ops true',
  ],
  ['can be unconfirmed', 'meaning', { user_confirmed: '' }, false, 'ops '],
  ['can be handed back to inference', 'structure', { source: 'inferred' }, false, 'inferred true'],
  ['is not handed back by a stale save', 'structure', { source: 'inferred' }, true, 'ops true'],
])("an author's own row %s", (_, facet, change, isStale, expected) => {
  const [known, written] = [{}, change].map((cells) => notesWith({ [facet]: [{ column: 'n', ...BY_OPS, ...cells }] }));
  const [row] = withOwnCredits(known, written, 'ops', isStale)[facet].rows;
  expect(`${row.source} ${row.user_confirmed}`).toBe(expected);
});
