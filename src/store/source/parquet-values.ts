import { isUtf8 } from 'node:buffer';
import type { SchemaElement, SchemaTree } from 'hyparquet';
import { DAY } from '../../tql/values/calendar.ts';

// hyparquet would round a decimal to a double, and a time to a millisecond. So those annotations are taken off the
// schema that it reads by, and the stored integers are spelled out here.

/** Spells a value that is not null. */
type Spelling = (value: unknown) => string;

const FRACTION_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 } as const;
/** The most that a 32-bit float needs to be told from its neighbours. */
const FLOAT_DIGITS = 9;

function signedInteger(value: unknown): bigint {
  if (!(value instanceof Uint8Array)) return BigInt(value as number | bigint);
  return BigInt.asIntN(8 * value.length, BigInt(`0x0${Buffer.from(value).toString('hex')}`));
}

function decimal(unscaled: bigint, scale: number): string {
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
  const point = digits.length - scale;
  return (unscaled < 0n ? '-' : '') + digits.slice(0, point) + (scale > 0 ? `.${digits.slice(point)}` : '');
}

/** Databases store infinity as a count beyond any calendar, which stays the number that it is. */
function isoOr(count: unknown, milliseconds: number, spell: (iso: string) => string): string {
  const date = new Date(milliseconds);
  return Number.isNaN(date.getTime()) ? String(count) : spell(date.toISOString());
}

function timestamp(count: bigint, digits: number, zone: string): string {
  const second = 10n ** BigInt(digits);
  const fraction = ((count % second) + second) % second;
  const decimals = `.${String(fraction).padStart(digits, '0')}`.replace(/\.?0*$/, '');
  return isoOr(count, Number((count - fraction) / second) * 1000, (iso) => iso.replace('.000Z', decimals + zone));
}

/** An interval is stored as months, days and milliseconds. */
function duration(bytes: Buffer): string {
  return `P${bytes.readUInt32LE(0)}M${bytes.readUInt32LE(4)}DT${bytes.readUInt32LE(8) / 1000}S`;
}

function shortestFloat(value: number): string {
  for (let digits = 1; digits <= FLOAT_DIGITS; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return String(rounded);
  }
  return String(value);
}

/** How to spell the values that hyparquet must leave as they are stored. */
function exactSpelling(element: SchemaElement): Spelling | undefined {
  const { converted_type: converted = '', logical_type: logical } = element;
  const [kind, convertedUnit] = converted.split('_');
  const clock = logical?.type === 'TIME' || logical?.type === 'TIMESTAMP' ? logical : undefined;
  const digits = FRACTION_DIGITS[clock?.unit ?? (convertedUnit === 'MILLIS' ? 'MILLIS' : 'MICROS')];
  switch (logical?.type ?? kind) {
    case 'DECIMAL': {
      const scale = (logical?.type === 'DECIMAL' ? logical.scale : element.scale) ?? 0;
      return (value) => decimal(signedInteger(value), scale);
    }
    case 'DATE':
      return (days) => isoOr(days, Number(days) * DAY, (iso) => iso.replace(/T.*/, ''));
    case 'TIME':
      return (value) => timestamp(signedInteger(value), digits, '').replace(/.*T/, '');
    case 'TIMESTAMP':
      return (value) => timestamp(signedInteger(value), digits, clock?.isAdjustedToUTC === false ? '' : 'Z');
    case 'JSON':
    case 'BSON':
      return plain;
    case 'INTERVAL':
      return (bytes) => duration(Buffer.from(bytes as Uint8Array));
    default:
      return undefined;
  }
}

/** Bytes that are no text are written in hexadecimal. */
function plain(value: unknown): string {
  if (!(value instanceof Uint8Array)) return typeof value === 'object' ? asJson(value) : String(value);
  const isText = isUtf8(value) && !value.includes(0);
  return isText ? Buffer.from(value).toString() : `\\x${Buffer.from(value).toString('hex')}`;
}

function asJson(value: unknown): string {
  return JSON.stringify(value, (_, item) =>
    typeof item === 'bigint' || item instanceof Uint8Array ? plain(item) : item,
  );
}

function leafSpelling(element: SchemaElement): Spelling {
  return exactSpelling(element) ?? (element.type === 'FLOAT' ? (value) => shortestFloat(value as number) : plain);
}

/** The oldest kind of timestamp has no annotation to take off, and says nothing of its zone. */
export const PARSERS = { timestampFromNanoseconds: (count: bigint): string => timestamp(count, 9, '') };

export function asStored(element: SchemaElement): SchemaElement {
  return exactSpelling(element) ? { ...element, converted_type: undefined, logical_type: undefined } : element;
}

export function isNested({ element, children }: SchemaTree): boolean {
  return children.length > 0 || element.repetition_type === 'REPEATED';
}

export function holdsNumbers({ type, converted_type: converted, logical_type: logical }: SchemaElement): boolean {
  const annotation = logical?.type ?? converted;
  return annotation
    ? /^(DECIMAL|U?INT(EGER|_)|FLOAT16)/.test(annotation)
    : /^(INT32|INT64|FLOAT|DOUBLE)$/.test(type ?? '');
}

/** A list or a map wraps its items in groups, which hyparquet leaves out of the values. */
function nestedJson(node: SchemaTree, value: unknown): string {
  if (value === null || value === undefined) return 'null';
  const { element, children } = node;
  const [only, second] = children;
  if (Array.isArray(value)) return `[${value.map((item) => nestedJson(itemsOf(node), item)).join(',')}]`;
  if (!only) {
    const text = leafSpelling(element)(value);
    const isBare = typeof value === 'boolean' || (holdsNumbers(element) && Number.isFinite(Number(text)));
    return isBare ? text : JSON.stringify(text);
  }
  if (element.logical_type?.type === 'VARIANT' || typeof value !== 'object') return asJson(value);
  const values = !second && (element.logical_type?.type ?? element.converted_type) === 'MAP' && only.children[1];
  const fields = Object.entries(value).map(([name, field]) => {
    const child = values || children.find((each) => each.element.name === name);
    return `${JSON.stringify(name)}:${child ? nestedJson(child, field) : asJson(field)}`;
  });
  return `{${fields.join(',')}}`;
}

function itemsOf(node: SchemaTree): SchemaTree {
  const [repeated] = node.children;
  if (!repeated || (node.element.logical_type?.type ?? node.element.converted_type) !== 'LIST') return node;
  const [item, second] = repeated.children;
  return item && !second ? item : repeated;
}

/** How to write a column's values as cells. Nested ones become JSON. */
export function cellWriter(column: SchemaTree): Spelling {
  const spell: Spelling = isNested(column) ? (value) => nestedJson(column, value) : leafSpelling(column.element);
  return (value) => (value === null || value === undefined ? '' : spell(value));
}
