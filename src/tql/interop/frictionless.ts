import { isRecord } from '../collections.ts';
import { TqlError } from '../errors.ts';
import { fileStem } from '../file-names.ts';
import type { DecimalMark } from '../values/numbers.ts';
import { quoteText } from '../wording.ts';
import {
  type Field,
  NO_SUCH_RULE,
  type PassedOver,
  type PassOver,
  type Resource,
  records,
  textOf,
  texts,
  type UniqueSet,
  USUAL_FLAGS,
} from './resource.ts';

type Descriptor = Record<string, unknown>;

const OUR_TYPES = new Map([
  ['integer', 'integer'],
  ['year', 'integer'],
  ['number', 'decimal'],
  ['date', 'date'],
  ['yearmonth', 'date'],
  ['datetime', 'datetime'],
  ['time', 'time'],
  ['boolean', 'boolean'],
  ['string', 'string'],
]);
const TEXT_TYPES = ['duration', 'geopoint', 'geojson', 'object', 'array', 'list'];
const DEFAULT_PATTERNS = new Map([
  ['date', '%Y-%m-%d'],
  ['datetime', '%Y-%m-%dT%H:%M:%S'],
  ['yearmonth', '%Y-%m'],
]);
const TAKEN_CONSTRAINTS = ['required', 'unique', 'enum', 'minimum', 'maximum'];

/** The values of a list whose items may have labels, as those of version 2 may. */
function listIn(owner: Descriptor, property: string, passOver: PassOver): string[] | undefined {
  const list = owner[property];
  if (list === undefined || list === null) return undefined;
  if (!Array.isArray(list)) {
    const where = owner.fields === undefined && textOf(owner.name) ? ` of ${textOf(owner.name)}` : '';
    throw new TqlError('invalid_import', `${property}${where} is no list`, 'put its values in square brackets');
  }
  if (records(list).some(({ label }) => label !== undefined))
    passOver(`the labels of ${property}`, 'only the values are kept');
  return texts(list.map((item) => (isRecord(item) ? item.value : item)));
}

/** A point or a comma that groups digits leaves the other as the decimal mark. */
function markOf(field: Descriptor, passOver: PassOver): DecimalMark | undefined {
  const [decimal = '', group = ''] = [field.decimalChar, field.groupChar].map(textOf);
  if (/^[.,]?$/.test(decimal) && /^[.,'’\s]?$/.test(group) && (decimal !== group || decimal === '')) {
    if (decimal === ',' || group === '.') return 'comma';
    return decimal === '.' || group === ',' ? 'point' : undefined;
  }
  const stated = [decimal && `decimalChar "${decimal}"`, group && `groupChar "${group}"`].filter(Boolean);
  passOver(stated.join(' with '), 'numbers cannot be read that way');
  return undefined;
}

function notationOf(field: Descriptor, type: string, passOver: PassOver): Pick<Field, 'notation' | 'defaults'> {
  const format = (textOf(field.format) || 'default').replace(/^fmt:/, '');
  if (['date', 'datetime', 'time', 'yearmonth'].includes(type)) {
    if (format === 'default') return { defaults: { pattern: DEFAULT_PATTERNS.get(type) } };
    return format === 'any' ? {} : { notation: { pattern: format } };
  }
  if (format !== 'default') passOver(`format ${format}`, NO_SUCH_RULE);
  if (type === 'number' || type === 'integer') {
    const hasPoint = type === 'number' && !field.decimalChar;
    return { notation: { mark: markOf(field, passOver) }, defaults: hasPoint ? { mark: 'point' } : {} };
  }
  if (type !== 'boolean') {
    for (const name of ['decimalChar', 'groupChar', 'trueValues', 'falseValues'])
      if (field[name]) passOver(name, `it says nothing of a field of the type ${type}`);
    return {};
  }
  const [yes, no] = ['trueValues', 'falseValues'].map((name) => listIn(field, name, passOver));
  if (!yes && !no) return { defaults: { flags: USUAL_FLAGS } };
  const twice = yes?.find((text) => no?.includes(text));
  if (twice !== undefined) {
    passOver('trueValues and falseValues', `both list ${quoteText(twice)}`);
    return {};
  }
  const usual = (list: string[]): string[] => list.filter((text) => !(yes ?? no)?.includes(text));
  return { notation: { flags: { yes: yes ?? usual(USUAL_FLAGS.yes), no: no ?? usual(USUAL_FLAGS.no) } } };
}

function constraintsOf(field: Descriptor): Descriptor {
  return isRecord(field.constraints) ? field.constraints : {};
}

function readField(field: Descriptor, missing: string[] | undefined, passOver: PassOver): Field {
  const constraints = constraintsOf(field);
  const type = textOf(field.type) ?? 'any';
  if (TEXT_TYPES.includes(type)) passOver(`type ${type}`, 'it counts as text');
  else if (type !== 'any' && !OUR_TYPES.has(type)) passOver(`type ${type}`, 'a Table Schema has no such type');
  for (const name of Object.keys(constraints)) if (!TAKEN_CONSTRAINTS.includes(name)) passOver(name, NO_SUCH_RULE);
  const { notation, defaults } = notationOf(field, type, passOver);
  const bound = (value: unknown): string | number | undefined => (typeof value === 'number' ? value : textOf(value));
  const categories = listIn(field, 'categories', passOver);
  return {
    name: textOf(field.name) ?? '',
    description: textOf(field.description) || (textOf(field.title) ?? ''),
    type: TEXT_TYPES.includes(type) ? 'string' : OUR_TYPES.get(type),
    required: constraints.required === true,
    values: listIn({ ...constraints, name: field.name }, 'enum', passOver) ?? categories,
    minimum: bound(constraints.minimum),
    maximum: bound(constraints.maximum),
    notation: { ...notation, missing: listIn(field, 'missingValues', passOver) ?? missing },
    defaults: { ...defaults, missing: [''] },
  };
}

function readSchema(schema: Descriptor): Omit<Resource, 'name' | 'aliases'> {
  const passedOver: PassedOver[] = [];
  const about =
    (column: string | null): PassOver =>
    (what, reason) =>
      passedOver.push({ column, what, reason });
  const missing = listIn(schema, 'missingValues', about(null));
  const described = records(schema.fields);
  const fields = described.map((field) => readField(field, missing, about(textOf(field.name) ?? '')));
  for (const key of records(schema.foreignKeys))
    about(null)(`the foreign key ${texts(key.fields).join(', ')}`, NO_SUCH_RULE);
  const sets = (what: string, kind: UniqueSet['kind'], lists: unknown[]): UniqueSet[] =>
    lists.map((list) => ({ columns: texts(list), what, kind })).filter(({ columns }) => columns.length > 0);
  const alone = described.filter((field) => constraintsOf(field).unique === true).map(({ name }) => name);
  const uniqueSets = [
    ...sets('primaryKey', 'primary', [schema.primaryKey]),
    ...sets('unique', 'unique', alone),
    ...sets('uniqueKeys', 'unique', [schema.uniqueKeys].flat()),
  ];
  return { fields, uniqueSets, passedOver };
}

/** The tables of a Data Package, a Data Resource or a Table Schema, version 1 or 2. `load` reads a schema given by path. */
export function readFrictionless(value: Descriptor, load: (path: string) => unknown): Resource[] {
  if (Array.isArray(value.fields)) return [{ name: textOf(value.name) ?? 'schema', aliases: [], ...readSchema(value) }];
  return records(value.resources ?? [value]).flatMap(({ name, path, schema: given }) => {
    const schema = typeof given === 'string' ? load(given) : given;
    const stem = fileStem(texts(path)[0] ?? '');
    return isRecord(schema) ? { name: textOf(name) ?? stem, aliases: [stem], ...readSchema(schema) } : [];
  });
}
