import { itemAt, sameItems } from '../collections.ts';
import { matchColumns, type Rename } from '../diff/columns.ts';
import { followColumns, unconfirm } from '../diff/follow-columns.ts';
import { cell, NOTE_FACETS, type Notes } from '../model/facets.ts';
import { byColumn, labelledRows, upsert } from '../model/rows.ts';
import type { TablePlan } from '../table/rewrite.ts';
import type { Table } from '../table/table.ts';
import { type Conflict, mapSides, type Sides, tableConflicts, type VersionAndConflicts } from './conflict.ts';
import { mergeNotes, type NotesAndConflicts, type NotesWitness } from './notes.ts';
import { type MergedTable, mergeTables } from './table.ts';
import type { TableWitness } from './table-row.ts';

export interface Witnesses {
  notes: NotesWitness;
  table: TableWitness;
}

/** A merge as a value. Nothing has been written. */
export interface MergedDocument {
  /** The side whose table is kept, or edited by `plan`. */
  template: 0 | 1;
  plan: TablePlan | undefined;
  notes: Notes;
  conflicts: Conflict[];
  warnings: string[];
  /** How each side's columns are called in the result. */
  renames: Sides<Rename[]>;
}

function sameTable(a: Table, b: Table): boolean {
  const ids = ({ chunks }: Table): string[] => chunks.map(({ id }) => id);
  return (
    a === b || (sameItems(a.columns, b.columns) && sameItems(ids(a), ids(b)) && a.source.head() === b.source.head())
  );
}

/** Notes and their conflicts under the columns' new names. */
export function renameNotes({ notes, conflicts }: NotesAndConflicts, renames: readonly Rename[]): NotesAndConflicts {
  const renamed = followColumns(notes, renames);
  if (renamed === notes) return { notes, conflicts };
  const labels = new Map<string, string | undefined>(
    NOTE_FACETS.flatMap((name) => {
      const [before, after] = [notes, renamed].map((version) => [...labelledRows(name, version[name]).keys()]);
      return before?.length === after?.length
        ? (before ?? []).map((label, row) => [`${name} ${label}`, after?.[row]] as const)
        : [];
    }),
  );
  return {
    notes: renamed,
    conflicts: conflicts.map((conflict) => ({
      ...conflict,
      row: labels.get(`${conflict.facet} ${conflict.row}`) ?? conflict.row,
    })),
  };
}

/** Merges all nine facets. The sides come in a fixed order, so the result is the same in either direction. */
export function mergeDocuments(
  base: VersionAndConflicts,
  sides: Sides<VersionAndConflicts>,
  witnesses: Witnesses,
): MergedDocument {
  const tables = takeWhole(base, sides) ?? mergeTables(base, sides, witnesses.table);
  const follow = (version: NotesAndConflicts, renames: readonly Rename[]): NotesAndConflicts => {
    const { notes, conflicts } = renameNotes(version, renames);
    const guessed = renames.map(({ to }) => to).filter((name) => tables.guessed.includes(name));
    return { notes: unconfirm(notes, guessed), conflicts };
  };
  const renamed = mapSides(sides, (side, index) => follow(side, itemAt(tables.renames, index + 1)));
  const merged = mergeNotes(follow(base, tables.renames[0]), renamed, witnesses.notes);

  // A column that stays because dropping it is disputed keeps its notes too.
  let { notes } = merged;
  for (const { column } of tables.conflicts.filter(({ kind }) => kind === 'column')) {
    for (const facet of ['meaning', 'structure'] as const) {
      const row = renamed
        .flatMap((side) => side.notes[facet].rows)
        .findLast((candidate) => cell(candidate, 'column') === column);
      if (row && !byColumn(notes[facet]).has(cell(row, 'column'))) notes = upsert(notes, facet, row);
    }
  }
  const { template, plan, warnings } = tables;
  const [, ...renames] = tables.renames;
  return { template, plan, notes, conflicts: [...tables.conflicts, ...merged.conflicts], warnings, renames };
}

/** Where at most one side touched the table, that side's is the result byte for byte, and no row need be read. */
function takeWhole(
  base: VersionAndConflicts,
  sides: Sides<VersionAndConflicts>,
): (Omit<MergedTable, 'plan'> & { plan?: TablePlan }) | undefined {
  const same = (a: VersionAndConflicts, b: VersionAndConflicts): boolean =>
    sameTable(a.table, b.table) &&
    sameItems(
      tableConflicts(a).map(({ id }) => id),
      tableConflicts(b).map(({ id }) => id),
    );
  const [older, newer] = sides;
  const template = same(older, base) || same(older, newer) ? 1 : 0;
  if (template === 0 && !same(newer, base)) return undefined;
  const result = sides[template];
  const { renamed, guessed } = matchColumns(base, result);
  const renames = mapSides(sides, (side) => (sameTable(side.table, result.table) ? [] : renamed));
  return {
    template,
    conflicts: tableConflicts(result),
    renames: [renamed, ...renames],
    guessed: guessed.map(({ to }) => to),
    warnings: [],
  };
}
