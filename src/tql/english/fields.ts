import { namesMoney } from '../detect/currency.ts';
import { quoteName } from '../formula/tokens.ts';
import { isProvisional } from '../model/authorship.ts';
import { cell, type Notes, type Row } from '../model/facets.ts';
import { isIdentifierName, keyColumns } from '../model/key.ts';
import { byColumn } from '../model/rows.ts';
import { currenciesOf, formatParts, readingOf, stated } from '../model/structure.ts';
import { scaleInText } from '../questions/scales.ts';
import { type Flags, IDENTIFIER, type ValueKind } from '../values/reading.ts';
import { words } from '../wording.ts';
import { singular } from './words.ts';

/** What a question can measure, compare or group by: a column, or a term for a value of a row. */
export interface Field {
  name: string;
  /** As a formula writes it. */
  source: string;
  kind: ValueKind;
  /** The words of its name. */
  parts: string[];
  definition: string;
  definitionParts: string[];
  isDefinitionConfirmed: boolean;
  /** A measure can be added up or averaged, and an identifier only told apart. */
  role: 'measure' | 'identifier' | 'year' | 'label';
  isWhole: boolean;
  hasTimes: boolean;
  hasDecimalComma: boolean;
  isKey: boolean;
  isMoney: boolean;
  /** Whether its name or definition says that it is in thousands or the like. */
  isScaled: boolean;
  mayBeBlank: boolean;
  units: string[];
  flags?: Flags;
  least: string;
  greatest: string;
}

const YEAR = /(^| )(year|yr|fy)( |$)/;
const CONTRACTIONS = new Map(Object.entries({ fname: 'first name', lname: 'last name', dob: 'date of birth' }));
const PLACE_IN_TIME = /(^| )(quarter|month|week|weekday|day|hour|index)$/;

/** `GNPOld2` gives `gnp`, `old` and `2`. */
export function partsOf(name: string): string[] {
  const split = name.replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, '$1 $2').replace(/(\p{L})(\d)/gu, '$1 $2');
  return words(split)
    .split(' ')
    .flatMap((part) => CONTRACTIONS.get(part)?.split(' ') ?? (part || []));
}

/** `room_number` is nearly always a label, though `passenger_number` may be a count. */
export function isNumbered(name: string): boolean {
  return /[^s] (num|number|nbr)$/.test(partsOf(name).join(' '));
}

/** Whether a measure says how many there are of something, as `units` and `order_count` do. */
export function countsThings({ role, parts, isMoney }: Field): boolean {
  const isCounting = (part: string): boolean =>
    singular(part) !== part || /^(num|number|no|count|qty|quantity|total)$/.test(part);
  return role === 'measure' && !isMoney && parts.some(isCounting);
}

export function isDuration({ parts }: Field): boolean {
  return parts.some((part) => /^(time|duration|(min|minute|sec|second|hour|day)s?)$/.test(part));
}

/** Whether a row stands for as many things as this says. */
export function isTally(field: Field): boolean {
  return countsThings(field) && field.isWhole && !isDuration(field);
}

export function holdsYears({ kind, least, greatest }: Pick<Field, 'kind' | 'least' | 'greatest'>): boolean {
  return kind === 'number' && /^-?\d+$/.test(least) && /^[12]\d{3}$/.test(greatest) && Number(greatest) < 2200;
}

function roleOf(name: string, row: Row | undefined, kind: ValueKind): Field['role'] {
  const plain = partsOf(name).join(' ');
  const isWhole = stated(row, 'dataType') === 'integer';
  // `no_of_loans` and `Pregnancy No` count things, unless inference found them to be labels.
  if (formatParts(row).includes(IDENTIFIER) || (isIdentifierName(plain) && !/ no$/.test(plain))) return 'identifier';
  if (kind !== 'number') return 'label';
  if (isWhole && YEAR.test(plain) && !/ (per|a) /.test(plain)) return 'year';
  return isWhole && (PLACE_IN_TIME.test(plain) || isNumbered(name)) && !/ per /.test(plain) ? 'label' : 'measure';
}

export function fieldsOf(columns: readonly string[], notes: Notes): Field[] {
  const structure = byColumn(notes.structure);
  const meaning = byColumn(notes.meaning);
  const key = keyColumns(notes);
  return columns.map((name) => {
    const row = structure.get(name);
    const { kind, units, missing, mark, flags } = readingOf(row);
    const definition = cell(meaning.get(name), 'definition');
    return {
      name,
      source: quoteName(name),
      kind,
      parts: partsOf(name),
      definition,
      definitionParts: definition ? words(definition).split(' ') : [],
      isDefinitionConfirmed: !isProvisional(meaning.get(name)),
      role: roleOf(name, row, kind),
      isWhole: stated(row, 'dataType') === 'integer',
      hasTimes: stated(row, 'dataType') !== 'date',
      hasDecimalComma: mark === 'comma',
      isKey: key.length === 1 && key[0] === name,
      isMoney: kind === 'number' && (namesMoney(name) || currenciesOf(row) !== '' || namesMoney(definition)),
      isScaled: scaleInText(`${words(name)} ${definition}`) !== undefined,
      mayBeBlank: stated(row, 'nullAllowed') !== 'false' || missing.length > 0,
      units,
      flags,
      least: stated(row, 'minValue'),
      greatest: stated(row, 'maxValue'),
    };
  });
}

/** A term such as `price * units`, as something to measure. */
export function computedField(phrase: string, meaning: string): Field {
  return {
    name: phrase,
    source: meaning,
    kind: 'number',
    parts: partsOf(phrase),
    definition: '',
    definitionParts: [],
    isDefinitionConfirmed: false,
    role: 'measure',
    isWhole: false,
    hasTimes: false,
    hasDecimalComma: false,
    isKey: false,
    isMoney: false,
    isScaled: false,
    mayBeBlank: false,
    units: [],
    least: '',
    greatest: '',
  };
}

const FROM = /^(from|sender|source|src|origin|payer|debtor)$/;
const TO = /^(to|receiver|recipient|destination|dest|dst|target|payee|beneficiary|creditor)$/;

/** The columns that say who a row is from and to, if `field` is one of them. */
export function partiesOf(fields: readonly Field[], field?: Field): [from: Field, to: Field] | undefined {
  const rest = ({ parts }: Field): string => parts.filter((part) => !FROM.test(part) && !TO.test(part)).join();
  const named = (end: RegExp): Field[] =>
    fields.filter((it) => it.kind === 'text' && it.parts.some((part) => end.test(part)));
  const pairs = named(FROM).flatMap((from) =>
    named(TO).flatMap((to): [Field, Field][] => (from !== to && rest(from) === rest(to) ? [[from, to]] : [])),
  );
  return pairs.find((pair) => !field || pair.includes(field));
}
