import { readHead } from '../../src/tql/csv/dialect.ts';
import { guessDialect } from '../../src/tql/csv/guess.ts';
import { describePlace } from '../../src/tql/merge/conflict.ts';
import { mergeDocuments } from '../../src/tql/merge/document.ts';
import { emptyNotes, notesOf } from '../../src/tql/model/facets.ts';
import { renderPlan } from '../../src/tql/table/rewrite.ts';
import { Table, tableOf } from '../../src/tql/table/table.ts';
import { documentOf } from './tables.ts';

export const NO_BASE = { table: tableOf({ columns: [], rows: [] }), notes: emptyNotes(), conflicts: [] };

/** A CSV file as a version with inferred notes. Each chunk's id is its text. */
export function fileVersion(csv, conflicts = []) {
  const document = documentOf(csv);
  const { columns, rows } = document.table;
  const { dialect } = guessDialect(csv, {});
  const { end } = readHead(csv, dialect);
  const chunks = rows.length > 0 ? [{ id: csv.slice(end), rows: rows.length }] : [];
  const source = { columns, dialect, encoding: 'utf-8', chunks, head: () => csv.slice(0, end), text: ({ id }) => id };
  return { table: new Table(source), notes: notesOf(document), conflicts };
}

export function textOf(plan) {
  const { head, body } = renderPlan(plan);
  return head + Array.from(body, (piece) => piece.id ?? piece).join('');
}

/** The older side's edits are finance's, and the newer side's are those of ops. */
export const witness = (side) => ({ author: ['finance', 'ops'][side], commit: `c${side}`, time: `t${side}` });

/** Merges three versions, or CSV files. The result is a version, with its file as `csv`. */
export function merged(...given) {
  const [base, ...sides] = given.map((version) => (typeof version === 'string' ? fileVersion(version) : version));
  const { template, plan, notes, conflicts } = mergeDocuments(base, sides, { notes: witness, table: witness });
  const { source } = sides[template].table;
  const csv = plan ? textOf(plan) : source.head() + source.chunks.map(({ id }) => id).join('');
  return { ...fileVersion(csv, conflicts), notes, csv };
}

/** Such as `@table[1].v: b | c`. */
export function described(conflicts) {
  const values = ({ sides }) => sides.map(({ value }) => value ?? 'deleted').join(' | ');
  return conflicts.map((conflict) => `${describePlace(conflict)}: ${values(conflict)}`);
}
