import { INFERRED, isInferred } from '../model/authorship.ts';
import { cell, isTrue, type Notes, type Row } from '../model/facets.ts';
import { isIdentifierName } from '../model/key.ts';
import { byColumn, withFacet } from '../model/rows.ts';
import { enumValues } from '../model/structure.ts';
import { valueKind } from '../values/reading.ts';
import { words } from '../wording.ts';
import type { InferredColumn } from './column.ts';
import type { TableProfile } from './profile.ts';
import { filledCells } from './stats.ts';

export function inferKey(columns: readonly InferredColumn[], profile: TableProfile): string[] {
  const candidates = profile.uniqueKeys.flatMap(([index = -1]) => columns[index] ?? []);
  const key = candidates.find(({ name, dataType, stats }) => {
    if (filledCells(stats) < profile.rows || dataType === 'decimal' || profile.rows === 0) return false;
    if (isIdentifierName(name)) return true;
    if (profile.rows < 2 || columns.length < 2) return false;
    // Whole numbers that are unique are a key only if they count upwards; otherwise they are amounts.
    return (
      dataType !== 'integer' || /^(year|index)$/.test(words(name)) || (stats.numbers?.falls === 0 && profile.rows > 9)
    );
  });
  return key ? [key.name] : [];
}

/** Gives each column its rows in `@meaning` and `@structure`, and mends the inferred ones that the data contradicts. */
export function refreshStructure(notes: Notes, columns: readonly InferredColumn[], key: readonly string[]): Notes {
  const described = byColumn(notes.structure);
  const structure = columns.map((column): Row => {
    const row = described.get(column.name);
    if (row && !isInferred(row)) return row;
    return { ...row, ...mended(row, column), key: key.includes(column.name) ? 'true' : '' };
  });
  const defined = byColumn(notes.meaning);
  const meaning = columns.map(({ name }) => defined.get(name) ?? { column: name, definition: '', source: INFERRED });
  const names = new Set(columns.map(({ name }) => name));
  const others = (rows: Row[], first: Map<string, Row>): Row[] =>
    rows.filter((row) => !names.has(cell(row, 'column')) || first.get(cell(row, 'column')) !== row);
  const withMeaning = withFacet(notes, 'meaning', [...meaning, ...others(notes.meaning.rows, defined)]);
  return withFacet(withMeaning, 'structure', [...structure, ...others(notes.structure.rows, described)]);
}

export function structureRow({ name, nullAllowed, dataType, minValue, maxValue, format }: InferredColumn): Row {
  const fields = { nullAllowed: String(nullAllowed), dataType, minValue, maxValue, format: format.join('; ') };
  return { column: name, ...fields, source: INFERRED };
}

/** A claim that the data still fits is kept, so that an ordinary edit of the table leaves the notes alone. */
function mended(old: Row | undefined, column: InferredColumn): Row {
  const fresh = structureRow(column);
  const dataType = cell(old, 'dataType');
  const isNarrower = dataType === 'decimal' && column.dataType === 'integer';
  if (dataType !== column.dataType && !isNarrower) return fresh;
  const allowed = enumValues(old);
  const fitsEnum = dataType === 'enum' && enumValues(fresh).every((value) => allowed.includes(value));
  if (!fitsEnum && cell(old, 'format') !== cell(fresh, 'format')) return fresh;

  const bound = (name: string, side: number): string => {
    const was = cell(old, name);
    const now = cell(fresh, name);
    const order = valueKind(dataType) === 'number' ? Number(was) - Number(now) : Number(was > now) - Number(was < now);
    return was !== '' && now !== '' && order * side >= 0 ? was : now;
  };
  return {
    ...fresh,
    dataType,
    format: cell(old, 'format'),
    nullAllowed: String(column.nullAllowed || isTrue(cell(old, 'nullAllowed'))),
    minValue: bound('minValue', -1),
    maxValue: bound('maxValue', 1),
  };
}
