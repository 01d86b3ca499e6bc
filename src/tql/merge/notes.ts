import { compareText, groupBy, itemAt, unique } from '../collections.ts';
import {
  cell,
  cellsOf,
  type Facet,
  mapNotes,
  type NoteFacetName,
  type Notes,
  type Row,
  rowOf,
  sameFacet,
  sameRow,
} from '../model/facets.ts';
import { labelledRows, withRows } from '../model/rows.ts';
import { type Conflict, mapSides, type Place, type Sides, type Witness } from './conflict.ts';
import { mergeOrder } from './order.ts';
import { BY_PERSON, NO_DEFINITION, ranking } from './rank.ts';
import { mergeRow, type RowVersion } from './row.ts';

export interface NotesAndConflicts {
  notes: Notes;
  conflicts: Conflict[];
}

export type NotesWitness = (side: 0 | 1, place: Pick<Place, 'facet' | 'row' | 'column'>) => Witness;

/** These say who stands behind a row. They follow its other cells, and never conflict. */
const CREDITS = ['source', 'user_confirmed'];

/** One row in one version. */
interface Entry {
  row: Row;
  rank: number;
  conflicts: Conflict[];
}

export function mergeNotes(
  base: NotesAndConflicts,
  sides: Sides<NotesAndConflicts>,
  witness: NotesWitness,
): NotesAndConflicts {
  const conflicts: Conflict[] = [];
  const notes = mapNotes((name) => {
    if (name === 'score')
      return mergeScores(
        base.notes.score,
        mapSides(sides, (side) => side.notes.score),
      );
    const merged = mergeFacet(name, base, sides, witness);
    conflicts.push(...merged.conflicts);
    return merged.facet;
  });
  return { notes, conflicts };
}

/** The four measures belong together, so `@score` is taken whole. */
function mergeScores(base: Facet, [older, newer]: Sides<Facet>): Facet {
  const isBlank = ({ rows }: Facet): boolean => rows.every((row) => cell(row, 'value') === '');
  return sameFacet(newer, base) || (isBlank(newer) && !isBlank(older)) ? older : newer;
}

function entries(name: NoteFacetName, { notes, conflicts }: NotesAndConflicts, columns: string[]): Map<string, Entry> {
  const rank = ranking(name, notes);
  const open = groupBy(
    conflicts.filter(({ facet }) => facet === name),
    ({ row }) => row,
  );
  const rows = labelledRows(name, { columns, rows: notes[name].rows });
  return new Map(
    Array.from(rows, ([label, row]) => [label, { row, rank: rank(row), conflicts: open.get(label) ?? [] }]),
  );
}

function mergeFacet(
  name: NoteFacetName,
  base: NotesAndConflicts,
  sides: Sides<NotesAndConflicts>,
  witness: NotesWitness,
): { facet: Facet; conflicts: Conflict[] } {
  const [older, newer] = mapSides(sides, ({ notes }) => notes[name].columns);
  const columns = unique([...newer, ...older]);
  const before = entries(name, base, columns);
  const after = mapSides(sides, (side) => entries(name, side, columns));
  const labels = unique([before, ...after].flatMap((rows) => [...rows.keys()]));
  const ids = new Map(labels.map((label, id) => [label, id]));
  const order = mergeOrder(
    mapSides(after, (rows) => Int32Array.from(rows.keys(), (label) => ids.get(label) ?? 0)),
    before.size,
    labels.length,
  );

  const merged = Array.from(order, (id) => itemAt(labels, id)).flatMap((label) => {
    const versions = mapSides(after, (rows) => rows.get(label));
    const entry = outranking(name, before.get(label), versions);
    return (
      (entry === 'contested' ? mergeEntries({ name, label, columns, witness }, before.get(label), versions) : entry) ??
      []
    );
  });
  const rows = merged.map(({ row }) => row);
  if (name === 'query') rows.sort((a, b) => compareText(instant(a), instant(b)));
  const dropped = base.notes[name].columns.filter((column) => !older.includes(column) || !newer.includes(column));
  const facet = withRows({ columns: columns.filter((column) => !dropped.includes(column)) }, rows);
  return { facet, conflicts: merged.flatMap(({ conflicts }) => conflicts) };
}

function instant(row: Row): string {
  const time = Date.parse(cell(row, 'timestamp_utc'));
  return Number.isNaN(time) ? '' : new Date(time).toISOString();
}

/**
 * The row that wins as a whole, nothing if it is deleted, or `contested` if it must be merged cell by cell.
 *
 * 1. A conflict is open in any version: contested.
 * 2. One side left the row alone, or both did the same: the change stands.
 * 3. Deleted on one side and edited on the other: the deletion stands unless a person made the edit. A reply to a
 *    question that a detector withdrew stands, and any other edit is contested.
 * 4. Edited on both sides: the higher rank wins, and of equal ranks the newer. Two people's rows are contested.
 */
function outranking(
  name: NoteFacetName,
  base: Entry | undefined,
  [older, newer]: Sides<Entry | undefined>,
): Entry | undefined | 'contested' {
  if ([base, older, newer].some((entry) => entry?.conflicts.length)) return 'contested';
  if (sameRow(older?.row, base?.row)) return newer;
  if (sameRow(newer?.row, base?.row) || sameRow(older?.row, newer?.row)) return older;
  if (!older || !newer) {
    const edited = older ?? newer;
    if (edited?.rank !== BY_PERSON) return undefined;
    // A detector that withdraws its question does not disagree with the person who answered it.
    return (name === 'intent' || name === 'ambiguity') && base?.rank !== BY_PERSON ? edited : 'contested';
  }
  const definesNothing = ({ row }: Entry): boolean =>
    name === 'meaning' && !cell(row, 'definition') && !cell(base?.row, 'definition');
  const rank = (entry: Entry): number => (definesNothing(entry) ? Math.min(entry.rank, NO_DEFINITION) : entry.rank);
  if (rank(older) === BY_PERSON && rank(newer) === BY_PERSON) return 'contested';
  return rank(older) > rank(newer) ? older : newer;
}

interface RowContext {
  name: NoteFacetName;
  label: string;
  columns: string[];
  witness: NotesWitness;
}

function mergeEntries(
  { name, label, columns, witness }: RowContext,
  base: Entry | undefined,
  sides: Sides<Entry | undefined>,
): Omit<Entry, 'rank'> | undefined {
  const claimed = columns.filter((column) => !CREDITS.includes(column));
  const versionOf = (entry: Entry | undefined): RowVersion | undefined =>
    entry && {
      cells: cellsOf(entry.row, claimed),
      conflicts: entry.conflicts,
      edited: entry.rank === BY_PERSON && !sameRow(entry.row, base?.row),
    };
  const merged = mergeRow({
    facet: name,
    label,
    columns: claimed,
    base: versionOf(base),
    sides: mapSides(sides, versionOf),
    witness: (side, column) => witness(side, { facet: name, row: label, column }),
  });
  if (!merged) return undefined;
  const row = rowOf(claimed, merged.cells);
  const likeness = (entry: Entry | undefined): number =>
    entry
      ? claimed.filter((column) => cell(entry.row, column) === row[column]).length +
        Number(!sameRow(entry.row, base?.row)) / 2
      : -1;
  const credited = likeness(sides[0]) > likeness(sides[1]) ? sides[0] : sides[1];
  const credits = CREDITS.filter((column) => columns.includes(column));
  return { row: { ...row, ...rowOf(credits, cellsOf(credited?.row, credits)) }, conflicts: merged.conflicts };
}
