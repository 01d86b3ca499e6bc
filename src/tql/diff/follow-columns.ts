import { renameInFormula } from '../formula/tokens.ts';
import { isConfirmed, isProvisional } from '../model/authorship.ts';
import { WORD_MEANING } from '../model/cause.ts';
import { columnsNamedBy, formatEffect, mapColumns, parseEffect } from '../model/effects.ts';
import { cell, type NoteFacetName, type Notes, type Row } from '../model/facets.ts';
import { formatList, joinList, parseList } from '../model/list.ts';
import { followingColumn, SHOWN_WHERE } from '../model/provenance.ts';
import { describedColumns, triggerColumns } from '../model/question.ts';
import { isRenameStatement } from '../model/renames.ts';
import { withFacet } from '../model/rows.ts';
import { isSqlTask } from '../model/tasks.ts';
import type { Rename } from './columns.ts';

function mapRows(notes: Notes, name: NoteFacetName, change: (row: Row) => Row | undefined): Notes {
  return withFacet(
    notes,
    name,
    notes[name].rows.map(change).filter((row) => row !== undefined),
  );
}

function renameInEffects(row: Row, names: ReadonlyMap<string, string>): string {
  const text = cell(row, 'effects');
  const items = parseList(text);
  const renamed = items.map((item) => {
    const effect = parseEffect(item);
    if (effect?.kind === 'where') return item.replace(effect.condition, () => renameInFormula(effect.condition, names));
    if (effect?.kind === 'means' && cell(row, 'cause') === WORD_MEANING)
      return formatEffect({ ...effect, meaning: renameInFormula(effect.meaning, names) });
    const isRenamed = effect && columnsNamedBy(effect).some((name) => names.has(name));
    return isRenamed ? formatEffect(mapColumns(effect, (name) => names.get(name) ?? name)) : item;
  });
  return renamed.every((item, index) => item === items[index]) ? text : formatList(renamed);
}

/** Nobody has confirmed a definition or an answer for a column that it has reached on a guess. */
export function unconfirm(notes: Notes, columns: readonly string[]): Notes {
  if (columns.length === 0) return notes;
  const known = new Set(describedColumns(notes));
  const doubt = (row: Row, about: readonly string[]): Row =>
    isConfirmed(row) && about.some((name) => columns.includes(name)) ? { ...row, user_confirmed: 'false' } : row;
  const next = mapRows(notes, 'meaning', (row) => doubt(row, [cell(row, 'column')]));
  return mapRows(next, 'intent', (row) => doubt(row, triggerColumns(cell(row, 'query_trigger'), known)));
}

/** Makes the notes follow the table's columns: through a rename, and out with a column that was dropped. */
export function followColumns(notes: Notes, renames: readonly Rename[], removed: readonly string[] = []): Notes {
  if (renames.length + removed.length === 0) return notes;
  const names = new Map(renames.map(({ from, to }) => [from, to]));
  const known = new Set(describedColumns(notes));
  const gone = new Set(removed);

  let next = notes;
  for (const facet of ['meaning', 'structure'] as const) {
    // Someone who renames a column in the table may well have renamed its notes too, or written new ones.
    const written = new Set(notes[facet].rows.map((row) => cell(row, 'column')).filter((name) => !names.has(name)));
    next = mapRows(next, facet, (row) => {
      const old = cell(row, 'column');
      const name = names.get(cell(row, 'column'));
      if (gone.has(old) || (name !== undefined && written.has(name) && isProvisional(row))) return undefined;
      return name === undefined ? row : { ...row, column: name };
    });
  }
  const retrigger = (row: Row): Row | undefined => {
    const columns = triggerColumns(cell(row, 'query_trigger'), known);
    if (!columns.some((name) => names.has(name) || gone.has(name))) return row;
    const left = columns.filter((name) => !gone.has(name)).map((name) => names.get(name) ?? name);
    return left.length > 0 ? { ...row, query_trigger: joinList(left) } : undefined;
  };
  next = mapRows(next, 'ambiguity', retrigger);
  next = mapRows(next, 'context', (row) => {
    const name = isRenameStatement(row) ? names.get(cell(row, 'value')) : undefined;
    if (name !== undefined) return { ...row, value: name };
    if (cell(row, 'key') === SHOWN_WHERE) return { ...row, value: renameInFormula(cell(row, 'value'), names) };
    return followingColumn(row, (column) => (gone.has(column) ? undefined : (names.get(column) ?? column)));
  });
  next = mapRows(next, 'intent', (row) => retrigger({ ...row, effects: renameInEffects(row, names) }));
  // A name in a query may be another table's, so SQL is left as it is. An audit then shows what it cannot find.
  return mapRows(next, 'tasks', (row) =>
    isSqlTask(row) ? row : { ...row, formula: renameInFormula(cell(row, 'formula'), names) },
  );
}
