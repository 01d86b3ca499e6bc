import type { Conflict } from '../merge/conflict.ts';
import { isConfirmed } from '../model/authorship.ts';
import { cell, isTrue, type Row } from '../model/facets.ts';
import { isOpen, type Question, readQuestions } from '../model/question.ts';
import { byColumn } from '../model/rows.ts';
import { stated } from '../model/structure.ts';
import { typedNotes } from '../profile/typed.ts';
import type { Version } from '../table/version.ts';
import { count } from '../wording.ts';
import { type Plot, plotColumns } from './plot.ts';

export interface HistoryLine {
  document: number;
  author: string;
  time: string;
  message: string;
}

export interface ColumnEntry {
  name: string;
  definition: string;
  /** Who stands behind the definition; blank if there is none. */
  credit: string;
  structure: string;
  plot: Plot;
}

/** Everything that a data dictionary shows, whichever format it is written in. */
export interface Dictionary {
  title: string;
  summary: string;
  rows: number;
  columns: ColumnEntry[];
  questions: Question[];
  conflicts: Conflict[];
  history: HistoryLine[];
}

/** Such as `decimal, 0 to 99.5, decimal comma, may be blank`. */
export function describeStructure(row: Row | undefined): string {
  const least = stated(row, 'minValue');
  const greatest = stated(row, 'maxValue');
  return [
    stated(row, 'dataType'),
    isTrue(cell(row, 'key')) && 'key',
    least && greatest
      ? `${least} to ${greatest}`
      : (least && `at least ${least}`) || (greatest && `at most ${greatest}`),
    stated(row, 'format').replaceAll('|', ' | '),
    isTrue(cell(row, 'nullAllowed')) && 'may be blank',
  ]
    .filter(Boolean)
    .join(', ');
}

/** Only how a column's cells are read, without its limits. */
export function describeReading(row: Row): string {
  return describeStructure({ dataType: cell(row, 'dataType'), format: cell(row, 'format') });
}

export function buildDictionary(
  title: string,
  version: Version,
  conflicts: Conflict[],
  history: HistoryLine[],
): Dictionary {
  const { table, notes } = version;
  const meaning = byColumn(notes.meaning);
  const structure = byColumn(typedNotes(version).structure);
  const columns = plotColumns(table).map((plot, index): ColumnEntry => {
    const name = table.columns[index] ?? '';
    const row = meaning.get(name);
    const definition = cell(row, 'definition');
    const credit =
      definition && cell(row, 'source') && `${cell(row, 'source')}${isConfirmed(row) ? '' : ', not confirmed'}`;
    return { name, definition, credit, structure: describeStructure(structure.get(name)), plot };
  });
  const defined = columns.filter(({ definition }) => definition).length;
  const summary = `${count(table.rowCount, 'row')}, ${count(columns.length, 'column')}, ${defined} defined. Document ${history[0]?.document ?? 0}.`;
  return {
    title,
    summary,
    rows: table.rowCount,
    columns,
    questions: readQuestions(notes, table.columns).filter(isOpen),
    conflicts,
    history,
  };
}
