import fc from 'fast-check';
import { columnNames } from '../../src/tql/model/column-names.ts';
import { emptyNotes, NOTE_FACETS, rowOf } from '../../src/tql/model/facets.ts';

const AWKWARD = [
  '|',
  '\\',
  '\\|',
  '&#124;',
  '&',
  '#',
  ';',
  ',',
  '"',
  ' ',
  '\n',
  '\r',
  '\t',
  '-',
  '---',
  'é',
  '漢',
  '😀',
  '\u00a0',
  '\x1b',
  '/',
  '~',
  '1',
  'a',
];

export const awkwardText = fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 5 });

const name = fc.oneof(
  awkwardText,
  fc.constantFrom('index', 'id', '__proto__', 'constructor', 'hasOwnProperty', '2016', 'a', 'b'),
);

function facetOver(columns, cell) {
  const cells = fc.array(cell, { minLength: columns.length, maxLength: columns.length });
  return fc.array(cells, { maxLength: 7 }).map((rows) => ({ columns, rows: rows.map((row) => rowOf(columns, row)) }));
}

export function documents(cell = awkwardText) {
  const table = fc.array(name, { minLength: 1, maxLength: 4 }).chain((names) => facetOver(columnNames(names), cell));
  return fc.record(
    { table, ...Object.fromEntries(NOTE_FACETS.map((facet) => [facet, facetOver(emptyNotes()[facet].columns, cell)])) },
    { noNullPrototype: true },
  );
}

/** A small generator for simulations, which replay from their seed. */
export function seeded(seed) {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}
