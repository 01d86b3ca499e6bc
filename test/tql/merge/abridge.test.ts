import fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupBy } from '../../../src/tql/collections.ts';
import { PLAIN_DIALECT } from '../../../src/tql/csv/dialect.ts';
import { diffTables } from '../../../src/tql/diff/document.ts';
import { carryConflicts } from '../../../src/tql/merge/carry.ts';
import { mergeTables } from '../../../src/tql/merge/table.ts';
import { emptyNotes } from '../../../src/tql/model/facets.ts';
import { renderPlan } from '../../../src/tql/table/rewrite.ts';
import { Table } from '../../../src/tql/table/table.ts';

const ROWS = 60;
const BASE = Array.from({ length: ROWS }, (_, row) => [row, `a${row}`, `b${row}`, `c${row}`, `d${row}`]);

function version(chunks, text = ({ id }) => id) {
  const source = { columns: ['n', 'a', 'b', 'c', 'd'], dialect: PLAIN_DIALECT, encoding: 'utf-8', chunks };
  return { table: new Table({ ...source, head: () => 'n,a,b,c,d\n', text }), notes: emptyNotes(), conflicts: [] };
}

/** Like the store, it ends a chunk where a row's content says so. With `every` at 0, the table is one chunk. */
function cut(rows, every, text) {
  let chunk = 0;
  const groups = groupBy(rows, ([n]) => (n % every === every - 1 ? chunk++ : chunk));
  const chunks = Array.from(groups.values(), (group) => ({
    id: group.map((cells) => `${cells}\n`).join(''),
    rows: group.length,
  }));
  return version(chunks, text);
}

const position = fc.nat(ROWS - 1);
const edited = fc
  .array(fc.tuple(fc.constantFrom('set', 'set', 'insert', 'delete', 'move'), position, position), { maxLength: 6 })
  .map((edits) => {
    const rows = [...BASE];
    for (const [kind, at, other] of edits) {
      const row = at % rows.length;
      if (kind === 'set') rows[row] = rows[row].with(1, `set to ${other}`);
      if (kind === 'delete') rows.splice(row, 1);
      if (kind === 'move') rows.splice(other, 0, ...rows.splice(row, 5));
      if (kind === 'insert' && !rows.some(([n]) => n === ROWS + other))
        rows.splice(row, 0, [ROWS + other, ...['e', 'f', 'g', 'h'].map((letter) => letter + other)]);
    }
    return rows;
  });

const witness = (side, place) => ({ author: JSON.stringify(place ?? null), commit: `${side}`, time: `${side}` });

function merged(base, sides) {
  const { plan, conflicts } = mergeTables(base, sides, witness);
  return { text: Array.from(renderPlan(plan).body, (piece) => piece.id ?? piece).join(''), conflicts };
}

test('a diff does not depend on where the tables are cut', () => {
  fc.assert(
    fc.property(edited, (rows) => {
      const [folded, whole] = [5, 0].map((every) => {
        const { origin, moved, ...changes } = diffTables(cut(BASE, every), cut(rows, every)).rows;
        return {
          ...changes,
          moved: moved.length,
          all: [...origin.toArray()],
          each: rows.map((_, row) => origin.of(row)),
          targets: BASE.map((_, row) => origin.targetOf(row)),
        };
      });
      expect(folded).toEqual(whole);
      expect(folded.each).toEqual(folded.all);
    }),
  );
});

test('a merge and its conflicts do not depend on where the tables are cut', () => {
  const disputed = (rows, text) => rows.map((cells) => (cells[0] === 41 ? cells.with(2, text) : cells));
  fc.assert(
    fc.property(edited, edited, fc.nat(ROWS - 7), (ours, theirs, open) => {
      const [folded, whole] = [5, 0].map((every) => {
        const sides = [cut(disputed(ours, 'ours'), every), cut(disputed(theirs, 'theirs'), every)];
        const claims = [0, 1].map((side) => ({ ...witness(side), value: `${side}` }));
        const place = { facet: 'table', kind: 'cell', row: `${open}`, column: 'd', position: open };
        sides[0].conflicts = [{ id: 'open', ...place, base: '', sides: claims }];
        return merged(cut(BASE, every), sides);
      });
      expect(folded).toEqual(whole);
    }),
  );
});

test('the cost of a diff, a merge and an open conflict follows the change, not the table', () => {
  // No index of five billion rows could be allocated.
  const bulk = (name) => ({ id: name, rows: 2_500_000_000 });
  const around = (...lines) =>
    version([bulk('top'), { id: lines.join(''), rows: lines.length }, bulk('end'), { id: '9,,,,\n', rows: 1 }], read);
  const read = ({ id, rows }) => (rows < 10 ? id : expect.unreachable(`${id} was read`));
  const base = around('1,a,b,c,d\n');
  const sides = [around('0,w,x,y,z\n', '1,ours,b,c,d\n'), around('1,theirs,b,c,d\n')];
  expect(diffTables(base, sides[0]).rows).toMatchObject({ added: [2_500_000_000], edited: [2_500_000_001] });
  const { plan, conflicts } = mergeTables(base, sides, witness);
  expect(Array.from(renderPlan(plan).body, (piece) => piece.id ?? piece).join('')).toBe(
    'top0,w,x,y,z\n1,theirs,b,c,d\nend9,,,,\n',
  );
  expect(conflicts).toMatchObject([{ column: 'a', position: 2_500_000_001 }]);
  expect(carryConflicts(conflicts, sides[0], around('1,ours,b,c,d\n'))).toMatchObject([{ position: 2_500_000_000 }]);
});
