import { isRecord } from '../collections.ts';
import { TqlError } from '../errors.ts';
import { fileStem } from '../file-names.ts';
import { isConfirmed } from '../model/authorship.ts';
import { cell, isTrue, type Notes, type Row } from '../model/facets.ts';
import { byColumn } from '../model/rows.ts';
import { enumValues, readingOf, stated } from '../model/structure.ts';
import type { DecimalMark } from '../values/numbers.ts';
import type { Flags } from '../values/reading.ts';
import { few, normalise, unknownName } from '../wording.ts';

/** How a file says that a column's values are written. */
export interface Notation {
  mark?: DecimalMark;
  /** As `strptime` takes it. */
  pattern?: string;
  flags?: Flags;
  /** Every text that stands for no value. */
  missing?: string[];
}

/** A column as other tools describe it. */
export interface Field {
  name: string;
  description: string;
  /** One of our own `dataType` names. */
  type?: string;
  required?: boolean;
  values?: string[];
  /** A text is written as the column's cells are. */
  minimum?: string | number;
  maximum?: string | number;
  notation?: Notation;
  /** What holds only because the file says nothing else. Its author may never have thought of it. */
  defaults?: Notation;
}

/** Columns that no two rows share the values of. */
export interface UniqueSet {
  columns: string[];
  /** What the file calls it. */
  what: string;
  /** A `primary` set has no blanks. A `distinct` one counts a blank as a value, and in a `unique` one blanks may repeat. */
  kind: 'primary' | 'distinct' | 'unique';
}

/** Something that a file says, and that an import did not take. */
export interface PassedOver {
  /** Null where it is about the table. */
  column: string | null;
  what: string;
  reason: string;
}

export type PassOver = (what: string, reason: string) => void;

export const NO_SUCH_RULE = 'a trace has no such rule';

/** A table as other tools describe it: a Data Package's resource, or a dbt model, source or seed. */
export interface Resource {
  name: string;
  /** Other names that it goes by. */
  aliases: string[];
  /** Whether another that fits as well comes first: it is disabled, or not the latest version. */
  yields?: boolean;
  fields: Field[];
  uniqueSets: UniqueSet[];
  passedOver: PassedOver[];
}

/** The texts for true and false where a file names none. */
export const USUAL_FLAGS: Flags = { yes: ['true', 'True', 'TRUE', '1'], no: ['false', 'False', 'FALSE', '0'] };

export function records(value: unknown): Record<string, unknown>[] {
  return Array.isArray(value) ? value.filter(isRecord) : [];
}

export function textOf(value: unknown): string | undefined {
  return ['string', 'number', 'bigint', 'boolean'].includes(typeof value) ? String(value) : undefined;
}

export function texts(value: unknown): string[] {
  return [value].flat().flatMap((item) => textOf(item) ?? []);
}

/** A column as it is exported. Its bounds are as `@structure` writes them. */
export interface OwnField extends Field {
  key?: boolean;
  minimum?: string;
  maximum?: string;
  structure: Row | undefined;
}

/** A table's notes as fields. Only what a person has confirmed becomes a constraint. */
export function fieldsOf(notes: Notes, columns: readonly string[]): OwnField[] {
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
  const isRepeated = (name: string): boolean => resources.filter((other) => other.name === name).length > 1;
  // The last alias of a source's table begins with the source's name.
  const callOf = ({ name, aliases }: Resource): string => (isRepeated(name) && aliases.at(-1)) || name;
  const names = resources.map(callOf);
  if (wanted !== undefined) {
    const named = resources.filter(({ name }) => name === wanted);
    const found = named.length > 0 ? named : resources.filter(({ aliases }) => aliases.includes(wanted));
    // A model goes before the source's table of its name, which has another name to go by.
    const [only, other] = found.length > 1 ? found.filter((each) => callOf(each) === wanted) : found;
    if (only && !other) return only;
    if (found.length === 0) throw unknownName('resource or model', wanted, names);
    const hint = `name one with --resource: ${few(found.map(callOf), 12)}`;
    throw new TqlError('invalid_import', `several of its tables are called ${wanted}`, hint);
  }
  const own = new Set(columns.map(normalise));
  const table = normalise(fileStem(trace));
  const unstaged = (name: string): string => normalise(name.replace(/^(stg|raw|dim|fct|src)_/, ''));
  const fit = ({ name, aliases, fields }: Resource): number => {
    const shared = fields.filter((field) => own.has(normalise(field.name))).length;
    const isNamed = [name, ...aliases].some((text) => normalise(text) === table);
    const isAkin = [name, ...aliases].some((text) => unstaged(text) === unstaged(fileStem(trace)));
    return shared && 4 * Number(isNamed) + 2 * Number(isAkin) + shared / (own.size + fields.length - shared);
  };
  const compare = (a: Resource, b: Resource): number =>
    fit(b) - fit(a) || Number(a.yields ?? 0) - Number(b.yields ?? 0);
  const [best, second] = resources.toSorted(compare);
  if (best && fit(best) > 0 && !(second && compare(best, second) === 0)) return best;
  const problem =
    best && fit(best) > 0
      ? `several of its tables fit ${trace} equally well`
      : `none of its tables has a column of ${trace}`;
  throw new TqlError('invalid_import', problem, `name one with --resource: ${few(names, 12)}`);
}
