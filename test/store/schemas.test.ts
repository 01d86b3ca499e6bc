import { describe, expect, test } from 'vitest';
import { formatConflicts, parseConflicts } from '../../src/store/history/conflicts-file.ts';
import { parseDigest } from '../../src/store/memory/digest-file.ts';
import { formatManifest, parseManifest } from '../../src/store/table/manifest.ts';
import { readState } from '../../src/store/working/state.ts';
import { answer, defined, known } from '../support/knowledge.ts';
import { Sandbox } from '../support/sandbox.ts';

/** The dotted path of every value inside another. */
function pathsIn(value) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.keys(value).flatMap((key) => [key, ...pathsIn(value[key]).map((rest) => `${key}.${rest}`)]);
}

/** JSON text with the value at a path changed, or left out. */
function changed(whole, path, change) {
  const copy = structuredClone(whole);
  const keys = path.split('.');
  const last = keys.pop();
  const parent = keys.reduce((inner, key) => inner[key], copy);
  parent[last] = change(parent[last]);
  return JSON.stringify(copy);
}

const ofAnotherType = (value) => (typeof value === 'string' ? 7 : 'text');

const SPLITTING = { delimiter: ';', skipLines: 0, header: true };
const NEW_SPLITTING = { quote: "'", escape: '\\', trim: true, headerLines: 2 };
const MANIFEST = {
  formatVersion: 1,
  encoding: 'utf-8',
  dialect: { ...SPLITTING, newline: '\r\n', blankRows: true },
  options: { ...SPLITTING, encoding: 'utf-8', key: ['id'] },
  columns: ['id', 'v'],
  rows: 3,
  bytes: 20,
  chunkRows: [1, 2],
};

const SIDE = { author: 'ops', commit: 'c', time: 't', value: 'b' };
const CONFLICT = { id: 'i', facet: 'table', kind: 'cell', row: '1', column: 'v', position: 0, base: 'a' };
const CONFLICTS = [{ ...CONFLICT, sides: [{ ...SIDE, cells: { constructor: 'b' } }, SIDE] }];

const { origin: _, ...TRACE } = known(
  'a.csv',
  [defined('v', 'Boxes', { constraints: { key: '' }, distinctFrom: ['b'] })],
  {
    answers: [answer()],
    tasks: [{ name: 'total' }],
    recalledFrom: ['b'],
  },
);

const FILE = { base: 'c', stamp: 's' };
const ENTRY = { stamp: 's', replacement: 'r' };
const STATE = {
  ...{ name: 't.csv', id: 't.csv', branch: 'main', movedFrom: 's.csv', held: true, untracked: true },
  files: { main: FILE, notes: { ...FILE } },
  journal: { commit: 'c', branch: 'main', files: { main: ENTRY, notes: { ...ENTRY } } },
  ownSides: { conflict: 'c' },
};

function stateReader() {
  const box = new Sandbox();
  return (text) => {
    box.write({ 'work/t.csv.json': text });
    return readState({ gitdir: box.dir }, 't.csv');
  };
}

/** For a file that a remote can send: its value, or undefined if it is refused as damaged. */
const unlessDamaged = (parse) => () => (text) => {
  try {
    return parse(text);
  } catch (error) {
    expect(error.code, error.message).toBe('damaged');
  }
};

describe.each([
  {
    file: 'manifest.json',
    sound: MANIFEST,
    reader: unlessDamaged(parseManifest),
    optional: /blankRows$|^options\.\w+$/,
    accepted: [
      ['a line end of one character', 'dialect.newline', '\n'],
      ["the old Mac's line end", 'dialect.newline', '\r'],
    ],
    refused: [
      ['an older format than there ever was', 'formatVersion', 0],
      ...['', ';;', '"', '\n', '\r'].map((text) => [
        `the delimiter ${JSON.stringify(text)}`,
        'dialect.delimiter',
        text,
      ]),
      ['a line end that is none', 'dialect.newline', ' '],
      ['a negative count', 'dialect.skipLines', -1],
      ['a fraction for a count', 'bytes', 1.5],
      ['a count too large to be exact', 'bytes', 2 ** 53],
      ['options that are a list', 'options', []],
      ['more rows than its chunks have', 'rows', 4],
      ['fewer', 'rows', 2],
      ['a negative chunk that makes the sum right', 'chunkRows', [4, -1]],
      ['a repeated column', 'columns', ['id', 'id']],
      ['a reserved column', 'columns', ['__proto__']],
    ],
  },
  {
    file: 'manifest.json in version 2',
    sound: {
      ...MANIFEST,
      formatVersion: 2,
      dialect: { ...MANIFEST.dialect, ...NEW_SPLITTING, unitLines: 1 },
      options: NEW_SPLITTING,
    },
    reader: unlessDamaged(parseManifest),
    optional: /(blankRows|quote|escape|trim|unitLines)$|^options\.\w+$/,
    accepted: ['quote', 'escape'].map((field) => [`no ${field}`, `dialect.${field}`, '']),
    refused: [
      ['a dialect that its version does not hold', 'formatVersion', 1],
      ['an unknown quote', 'dialect.quote', '*'],
      ['a delimiter that is the quote', 'dialect.delimiter', "'"],
      ['runs of a delimiter that is no space', 'dialect.aligned', true],
      ['a header of units alone', 'dialect.unitLines', 2],
      ['too long a header', 'dialect.headerLines', 21],
    ],
  },
  {
    file: 'conflicts.json',
    sound: CONFLICTS,
    reader: unlessDamaged(parseConflicts),
    optional: /(position|cells|constructor)$/,
    accepted: [
      ...['row', 'column', 'base', 'sides.0.value'].map((field) => [`null for ${field}`, `0.${field}`, null]),
      ...['row', 'column'].map((kind) => [`a conflict over a ${kind}`, '0.kind', kind]),
      ['a conflict in notes', '0.facet', 'meaning'],
    ],
    refused: [
      ['an unknown facet', '0.facet', 'data'],
      ['an unknown kind', '0.kind', 'table'],
      ['a fraction for a position', '0.position', 0.5],
      ['a single side', '0.sides', [SIDE]],
      ['cells that are a list', '0.sides.0.cells', ['b']],
      ['one cell of two that is no text', '0.sides.0.cells', { a: 'b', c: 7 }],
    ],
  },
  {
    file: 'digest.json',
    sound: { traces: [TRACE] },
    reader: unlessDamaged((text) => ({ traces: parseDigest(text) })),
    optional: /(definition|author|confirmed|constraints|key|distinctFrom|tasks\.0\.name)$/,
    accepted: [['no traces', 'traces', []]],
    refused: [['a null for a definition', 'traces.0.columns.0.definition', null]],
  },
  {
    file: "a trace's state",
    sound: STATE,
    reader: stateReader,
    optional: /(main|notes|stamp|replacement|journal|movedFrom|held|untracked|ownSides|conflict)$/,
    accepted: [['no files yet', 'files', {}]],
    refused: [['a null for its files', 'files', null]],
  },
])('$file', ({ sound, reader, optional, accepted, refused }) => {
  test('is read as it was written, and is refused when it is cut short', () => {
    const text = JSON.stringify(sound);
    expect([text, text.slice(0, -1), 'null'].map(reader())).toEqual([sound, undefined, undefined]);
  });

  test('is refused if any value in it has another type', () => {
    const read = reader();
    expect(pathsIn(sound).filter((path) => read(changed(sound, path, ofAnotherType)))).toEqual([]);
  });

  test('needs every field but its optional ones', () => {
    const read = reader();
    const dispensable = pathsIn(sound).filter((path) => read(changed(sound, path, () => undefined)));
    expect(dispensable).toEqual(pathsIn(sound).filter((path) => optional.test(path)));
  });

  test.each(accepted)('can have %s', (_, path, value) => {
    expect(reader()(changed(sound, path, () => value))).toBeDefined();
  });

  test.each(refused)('is refused for %s', (_, path, value) => {
    expect(reader()(changed(sound, path, () => value))).toBeUndefined();
  });
});

test.each([
  ['a manifest', parseManifest, 3],
  ['a digest', parseDigest, 2],
])('a newer format is told from damage: %s', (_, parse, formatVersion) => {
  expect(() => parse(JSON.stringify({ formatVersion }))).toThrow(expect.objectContaining({ code: 'newer_format' }));
});

test('a field that a later release adds is neither refused nor lost', () => {
  expect(parseManifest(changed(MANIFEST, 'options.later', () => 1)).options.later).toBe(1);
  expect(stateReader()(changed(STATE, 'later', () => 1)).later).toBe(1);
});

test('equal values are written as equal bytes, whatever the order of their keys', () => {
  const backwards = (value) =>
    JSON.parse(JSON.stringify(value), (_, inner) =>
      inner?.constructor === Object ? Object.fromEntries(Object.entries(inner).reverse()) : inner,
    );
  expect(formatManifest(backwards(MANIFEST))).toBe(formatManifest(MANIFEST));
  expect(formatConflicts(backwards(CONFLICTS))).toBe(formatConflicts(CONFLICTS));
  expect([parseManifest(formatManifest(MANIFEST)), parseConflicts(formatConflicts(CONFLICTS))]).toEqual([
    MANIFEST,
    CONFLICTS,
  ]);
});
