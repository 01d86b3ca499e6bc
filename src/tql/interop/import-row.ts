import { unique } from '../collections.ts';
import type { Row } from '../model/facets.ts';
import { formatParts, readingOf, stated } from '../model/structure.ts';
import type { InferredColumn } from '../profile/column.ts';
import { isoMoment, momentIn, numberIn } from '../values/cell.ts';
import { readNumber } from '../values/numbers.ts';
import {
  BOTH_MARKS,
  type ColumnReading,
  FALSE_AS,
  MISSING,
  TIME_IN,
  TRUE_AS,
  valueKind,
  YEARS_FROM,
} from '../values/reading.ts';
import { few, quoteText } from '../wording.ts';
import type { Field, Notation, PassOver } from './resource.ts';
import { shapeOfPattern } from './strptime.ts';

/** What a field says of its column, as far as `@structure` can hold it. */
export interface Statement extends Pick<Field, 'required' | 'values' | 'minimum' | 'maximum'> {
  dataType?: string;
  mark?: Notation['mark'];
  flags?: Notation['flags'];
  /** The first part of a date's format. */
  dates?: string;
  /** Without the blank, which is always missing. */
  missing?: string[];
  /** Whether the type is worth a row even without a constraint. */
  settlesType?: boolean;
}

/** A default is taken only where the cells fit it, and would otherwise be read in another way or asked about. */
function fittingDefaults(
  { notation = {}, defaults = {} }: Field,
  column: InferredColumn,
  passOver: PassOver,
): Notation {
  const { numbers, dates, stats, format, dataType, minValue, maxValue } = column;
  if (defaults.mark && !notation.mark && numbers && format.some((part) => part.startsWith('decimal '))) {
    if (numbers.only.comma.count === 0 && !numbers.either.includes(',')) return { mark: defaults.mark };
    passOver('the default decimal point', 'the cells hold commas, and the field does not say what for');
  }
  if (defaults.pattern && dates?.patterns.some((pattern) => !pattern.startsWith('YYYY-MM')))
    passOver('the default format', `the cells are not in ISO 8601, as ${dates.examples[0]} shows`);
  const { missing } = readingOf({ dataType, format: format.join('; ') });
  if (defaults.missing && !notation.missing && missing.length > 0)
    passOver('the default missingValues', `${few(missing.map(quoteText))} still counts as missing, as it was inferred`);
  const areBits = dataType === 'integer' ? Number(minValue) >= 0 && Number(maxValue) <= 1 : stats.numbers && !numbers;
  return defaults.flags && areBits ? { flags: defaults.flags } : {};
}

function listable(what: string, list: readonly string[], passOver: PassOver): string[] {
  const trimmed = unique(list.map((text) => text.trim()).filter(Boolean));
  const unfit = trimmed.filter((text) => /; |;$|[\r\n]/.test(text));
  if (unfit.length > 0) passOver(`${what} ${few(unfit.map(quoteText))}`, 'a format cannot list such a text');
  return trimmed.filter((text) => !unfit.includes(text));
}

function patternStatement(pattern: string, type: string, column: InferredColumn, passOver: PassOver): Statement {
  const shape = shapeOfPattern(pattern, type);
  if (shape) return { dataType: shape.dataType, dates: shape.format, settlesType: true };
  const isMisread = pattern.includes('%') && (column.dates !== undefined || column.isClock);
  passOver(`format ${pattern}`, `such a pattern is not read here${isMisread ? ', so the column counts as text' : ''}`);
  return isMisread ? { dataType: 'string', settlesType: true } : {};
}

/** An enum compares text, and says nothing of how to read it. */
function whyNoEnum(
  values: readonly string[],
  { dataType = '', mark }: Statement,
  column: InferredColumn,
): string | undefined {
  if (values.length === 0 || values.some((text) => /\||; missing |[\r\n]/.test(text)) || values.join() === '-')
    return 'a format cannot list these values';
  const type = dataType || column.dataType;
  const isWhole =
    valueKind(type) === 'number' &&
    column.dataType !== 'decimal' &&
    values.every((text) => /^-?\d{1,3}$/.test(text) || (!mark && /^-?\d+$/.test(text)));
  return isWhole || (valueKind(type) === 'text' && type !== 'boolean')
    ? undefined
    : `it would make text of a column of the type ${type}`;
}

export function statementOf(field: Field, column: InferredColumn, passOver: PassOver): Statement {
  const given = field.notation ?? {};
  const usual = fittingDefaults(field, column, passOver);
  const flags = given.flags ?? usual.flags;
  const { type, required, minimum, maximum } = field;
  const statement: Statement = {
    ...(given.pattern ? patternStatement(given.pattern, type ?? '', column, passOver) : { dataType: type }),
    required,
    minimum,
    maximum,
    mark: given.mark ?? usual.mark,
    flags: flags && {
      yes: listable('trueValues', flags.yes, passOver),
      no: listable('falseValues', flags.no, passOver),
    },
    missing: given.missing && listable('missingValues', given.missing, passOver),
  };
  const reason = field.values && whyNoEnum(field.values, statement, column);
  if (reason) passOver('the list of allowed values', reason);
  return reason ? statement : { ...statement, values: field.values };
}

/** A bare type adds nothing to what every row has already shown. */
export function saysSomething({ dataType: _, missing = [], ...rest }: Statement): boolean {
  return missing.length > 0 || Object.values(rest).some((value) => value !== undefined && value !== false);
}

/** The parts of `base` that say how values are written, with those that the statement gives in the place of their rivals. */
function notationParts({ mark, flags, dates }: Statement, dataType: string, base: Row): string[] {
  const baseType = stated(base, 'dataType');
  const isAlike = valueKind(dataType) === 'text' ? dataType === baseType : valueKind(dataType) === valueKind(baseType);
  const parts = isAlike ? formatParts(base) : [];
  const without = (...starts: string[]): string[] =>
    parts.filter((part) => ![MISSING, ...starts].some((start) => part.startsWith(start)));
  if (mark) return [`decimal ${mark}`, ...without('decimal ', BOTH_MARKS)];
  if (flags) return [...flags.yes.map((text) => TRUE_AS + text), ...flags.no.map((text) => FALSE_AS + text)];
  if (dates) return [dates, ...parts.filter((part) => part.startsWith(YEARS_FROM) || part.startsWith(TIME_IN))];
  return without();
}

/** As `@structure` writes a bound: plain digits, or ISO 8601. */
function boundIn(bound: string | number, reading: ColumnReading): string | undefined {
  const text = String(bound);
  if (reading.kind === 'number')
    return typeof bound === 'number' ? readNumber(text)?.point : (numberIn(text, reading) ?? readNumber(text)?.point);
  const moment = reading.kind === 'date' ? momentIn(text, reading) : undefined;
  return moment && isoMoment(moment);
}

/** A statement as the cells of a row. Where it is silent on how values are written, `base` still speaks. */
export function cellsFor(statement: Statement, base: Row, passOver: PassOver): Row {
  const { values, required, missing = readingOf(base).missing } = statement;
  const baseType = stated(base, 'dataType');
  const dataType = values ? 'enum' : (statement.dataType ?? (baseType === 'enum' ? 'string' : baseType));
  const notation = values ? [values.join('|')] : notationParts(statement, dataType, base);
  const format = [...notation, ...missing.map((text) => MISSING + text)].join('; ');
  const bound = (name: 'minimum' | 'maximum'): string => {
    const given = statement[name];
    const text = given === undefined ? '' : boundIn(given, readingOf({ dataType, format }));
    if (text === undefined) passOver(`${name} ${given}`, `it is no bound for a column of the type ${dataType}`);
    return text ?? '';
  };
  return {
    nullAllowed: required ? 'false' : '',
    dataType,
    minValue: bound('minimum'),
    maxValue: bound('maximum'),
    format,
  };
}
