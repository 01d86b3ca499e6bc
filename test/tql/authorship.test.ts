import { expect, test } from 'vitest';
import { editedBy, isProvisional, splitAuthor } from '../../src/tql/model/authorship.ts';
import { filledRows, notesWith } from '../support/notes.ts';

test.each([
  ['inference', { source: 'inferred' }, true],
  ['memory', { source: 'memory:a.csv' }, true],
  ['a model', { source: 'model:helper', user_confirmed: 'false' }, true],
  ...['true', ' Yes ', 'y', '1', 'x', '✓'].map((mark) => [
    `a model, marked ${mark}`,
    { source: 'model:a', user_confirmed: mark },
    false,
  ]),
  ['a person', { source: 'finance' }, false],
  ['an import', { source: 'import:schema.yml' }, false],
  ['nobody that is named', {}, false],
])('whether a row from %s yields to a person', (_, row, yields) => {
  expect(isProvisional(row)).toBe(yields);
});

const OLD = { definition: 'Old', user_confirmed: 'true', source: 'finance' };

test.each([
  // The case, the facet, a row before and after an edit by ops, and what is recorded besides.
  ['an untouched row keeps its author', 'meaning', OLD, OLD, {}],
  ['an edited row changes hands', 'meaning', OLD, { ...OLD, definition: 'New' }, { source: 'ops' }],
  [
    'a new definition is confirmed',
    'meaning',
    undefined,
    { definition: 'New' },
    { source: 'ops', user_confirmed: 'true' },
  ],
  [
    'unless the edit says otherwise',
    'meaning',
    OLD,
    { ...OLD, definition: 'New', user_confirmed: 'no' },
    { source: 'ops' },
  ],
  ['a cleared one is not', 'meaning', OLD, { ...OLD, definition: '' }, { source: 'ops', user_confirmed: '' }],
  ['a source that the edit names is kept', 'meaning', OLD, { ...OLD, definition: 'New', source: 'audit' }, {}],
  ['a cleared source names nobody', 'meaning', OLD, { ...OLD, source: '' }, { source: 'ops' }],
  ["a model's definition is not confirmed", 'meaning', undefined, { definition: 'New', source: 'model:a' }, {}],
  [
    'inference loses a row',
    'structure',
    { source: 'inferred' },
    { key: 'true', source: 'inferred' },
    { source: 'ops' },
  ],
  ['an ambiguity has an author', 'ambiguity', undefined, { ambiguity_risk: 'High' }, { source: 'ops' }],
  ['a task has none', 'tasks', { formula: 'A' }, { formula: 'B' }, {}],
  ['unless it was recalled', 'tasks', { source: 'memory:a' }, { formula: 'B', source: 'memory:a' }, { source: 'ops' }],
  ['nor has context', 'context', undefined, { value: 'B' }, {}],
])('%s', (_, facet, before, after, recorded) => {
  const notes = (row) => notesWith({ [facet]: row ? [row] : [] });
  expect(filledRows(editedBy(notes(before), notes(after), 'ops')[facet])).toEqual(
    filledRows({ rows: [{ ...after, ...recorded }] }),
  );
});

test('a definition is confirmed again where the edit leaves out the column that says so', () => {
  const before = notesWith({ meaning: [{ column: 'v', ...OLD }] });
  const meaning = { columns: ['column', 'definition'], rows: [{ column: 'v', definition: 'New' }] };
  expect(editedBy(before, { ...before, meaning }, 'ops').meaning.rows).toMatchObject([{ user_confirmed: 'true' }]);
});

test('a row beside an edited one keeps its author, and stays unconfirmed', () => {
  const other = { column: 'w', definition: 'Unsure', source: 'finance' };
  const notes = (definition) => notesWith({ meaning: [other, { column: 'v', definition }] });
  expect(filledRows(editedBy(notes('Old'), notes('New'), 'ops').meaning)[0]).toEqual(other);
});

test.each([
  ['finance <finance@example.com>', 'finance', 'finance@example.com'],
  ['finance', 'finance', ''],
  ['<finance@example.com>', 'finance@example.com', 'finance@example.com'],
  ['fin\nance> <>', 'finance', ''],
  ['', 'unknown', ''],
])('the author %j has a name and an address that git accepts', (author, name, email) => {
  expect(splitAuthor(author)).toEqual({ name, email });
});
