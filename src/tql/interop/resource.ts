import { isRecord } from '../collections.ts';
import { TqlError } from '../errors.ts';
import { fileStem } from '../file-names.ts';
import { isConfirmed, isProvisional } from '../model/authorship.ts';
import { columnMatcher } from '../model/column-names.ts';
import { cell, emptyNotes, isTrue, type Notes, type Row } from '../model/facets.ts';
import { byColumn, upsert } from '../model/rows.ts';
import { enumValues, readingOf, stated } from '../model/structure.ts';
import { valueKind } from '../values/reading.ts';
import { few, normalise, unknownName } from '../wording.ts';

/** A column as other tools describe it. */
export interface Field {
  name: string;
  description: string;
  /** One of our own `dataType` names. */
  type?: string;
  required?: boolean;
  key?: boolean;
  values?: string[];
  minimum?: string;
  maximum?: string;
}

/** A table as other tools describe it: a Data Package's resource, or a dbt model, source or seed. */
export interface Resource {
  name: string;
  path?: string;
  fields: Field[];
}

export function records(value: unknown): Record<string, unknown>[] {
  return Array.isArray(value) ? value.filter(isRecord) : [];
}

export function textOf(value: unknown): string | undefined {
  return ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : undefined;
}

export function texts(value: unknown): string[] {
  return [value].flat().flatMap((item) => textOf(item) ?? []);
}

/** A table's notes as fields. Only what a person has confirmed becomes a constraint. */
export function fieldsOf(notes: Notes, columns: readonly string[]): (Field & { structure: Row | undefined })[] {
  const meaning = byColumn(notes.meaning);
  const structures = byColumn(notes.structure);
  return columns.map((name) => {
    const structure = structures.get(name);
    const field = {
      name,
      description: cell(meaning.get(name), 'definition'),
      type: stated(structure, 'dataType'),
      structure,
    };
    if (!isConfirmed(structure)) return field;
    const bound = (column: string): string | undefined =>
      readingOf(structure).kind === 'text' ? undefined : stated(structure, column) || undefined;
    const values = enumValues(structure);
    return {
      ...field,
      required: stated(structure, 'nullAllowed') === 'false',
      key: isTrue(cell(structure, 'key')),
      values: values.length > 0 ? values : undefined,
      minimum: bound('minValue'),
      maximum: bound('maxValue'),
    };
  });
}

/** The resource that is named, or has the table's name, or else shares the most columns with it. */
export function chooseResource(
  resources: Resource[],
  trace: string,
  columns: readonly string[],
  wanted?: string,
): Resource {
  const names = resources.map(({ name }) => name);
  if (wanted !== undefined) {
    const found = resources[names.indexOf(wanted)];
    if (!found) throw unknownName('resource or model', wanted, names);
    return found;
  }
  const own = new Set(columns.map(normalise));
  const table = normalise(fileStem(trace));
  const fit = ({ name, path = '', fields }: Resource): number => {
    const shared = fields.filter((field) => own.has(normalise(field.name))).length;
    const isNamed = [name, fileStem(path)].some((text) => normalise(text) === table);
    const isAkin =
      normalise(name.replace(/^(stg|raw|dim|fct|src)_/, '')) ===
      normalise(fileStem(trace).replace(/^(stg|raw|dim|fct|src)_/, ''));
    return shared && 4 * Number(isNamed) + 2 * Number(isAkin) + shared / (own.size + fields.length - shared);
  };
  const [best, second] = resources.toSorted((a, b) => fit(b) - fit(a));
  if (best && fit(best) > (second ? fit(second) : 0)) return best;
  const problem =
    best && fit(best) > 0
      ? `several of its tables fit ${trace} equally well`
      : `none of its tables has a column of ${trace}`;
  throw new TqlError('invalid_import', problem, `name one with --resource: ${few(names, 12)}`);
}

export interface ImportedNotes {
  notes: Notes;
  matched: string[];
  unmatchedFields: string[];
  unmatchedColumns: string[];
}

/** What a resource says about a table's columns, as notes that can be merged with the table's own. */
export function notesFrom({ fields }: Resource, columns: readonly string[], own: Notes, source: string): ImportedNotes {
  const match = columnMatcher(columns);
  const pairs = fields.flatMap((field) => [match(field.name) ?? []].flat().map((column) => ({ field, column })));
  const credit = { user_confirmed: 'true', source };
  const meaning = pairs.flatMap(({ field, column }): Row[] =>
    field.description.trim() ? [{ column, definition: field.description.trim(), ...credit }] : [],
  );
  const described = byColumn(own.structure);
  const structure = pairs.flatMap(({ field, column }): Row[] => {
    const fields = constraintsOf(field, described.get(column));
    return fields ? [{ column, ...fields, ...credit }] : [];
  });
  const matched = pairs.map(({ column }) => column);
  return {
    notes: upsert(upsert(emptyNotes(), 'meaning', ...meaning), 'structure', ...structure),
    matched,
    unmatchedFields: fields.map(({ name }) => name).filter((name) => match(name) === undefined),
    unmatchedColumns: columns.filter((column) => !matched.includes(column)),
  };
}

/** A bare type adds nothing to what every row has already shown, so only a field with constraints gives a row. */
function constraintsOf(
  { type, required, key, values, minimum, maximum }: Field,
  current: Row | undefined,
): Row | undefined {
  if (!required && !key && !values && minimum === undefined && maximum === undefined) return undefined;
  const fields: Row = {
    nullAllowed: required ? 'false' : '',
    dataType: values ? 'enum' : (type ?? ''),
    minValue: minimum ?? '',
    maxValue: maximum ?? '',
    format: values?.join('|') ?? '',
    key: key ? 'true' : '',
  };
  if (!isProvisional(current)) return fields;
  // The row replaces an inferred one, and keeps from it how the file writes its values.
  const inferred = cell(current, 'dataType') === 'enum' ? 'string' : cell(current, 'dataType');
  const keepsFormat = valueKind(inferred) !== 'text' && valueKind(fields.dataType || inferred) === valueKind(inferred);
  return {
    ...fields,
    dataType: fields.dataType || inferred,
    format: fields.format || (keepsFormat ? cell(current, 'format') : ''),
    key: fields.key || cell(current, 'key'),
  };
}
