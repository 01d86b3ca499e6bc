import type Big from 'big.js';
import { compareText } from '../collections.ts';
import { clockIn, flagIn, type Moment } from '../values/cell.ts';
import { flagOf } from '../values/flags.ts';
import type { ValueKind } from '../values/reading.ts';
import { shorten } from '../wording.ts';
import { type Getter, type InterpretedColumn, spellingIn } from './cells.ts';
import { apparentKind, hasOwnOrder, momentLiteral, numberLiteral } from './literals.ts';
import { compareMoments, type Holds } from './moments.ts';
import type { Scope } from './scope.ts';
import type { ColumnValue, Comparison, TextValue, Value } from './syntax.ts';
import { refusal } from './tokens.ts';
import { compileNumber, compileText, KIND_NAMES } from './values.ts';

const HOLDS: Record<Comparison, Holds> = {
  '=': (order) => order === 0,
  '!=': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

const EXAMPLES: Record<ValueKind, string> = {
  number: 'a number such as 1200.5',
  date: "a date in quotes, such as '2025-01-31' or '2025'",
  time: "a time in quotes, such as '14:30'",
  text: "a text in 'single quotes'",
};

/** A comparison with a column on its left. */
interface Test {
  column: InterpretedColumn;
  holds: Holds;
  isEquality: boolean;
  scope: Scope;
}

function both<T>(first: Getter<T>, second: Getter<T>, test: (a: T, b: T) => boolean): Getter<boolean> {
  return (cells) => {
    const a = first(cells);
    const b = second(cells);
    return a === null || b === null ? null : test(a, b);
  };
}

function mismatch({ name, kind }: InterpretedColumn, other: Value, what: string): Error {
  const hint = `compare it with ${EXAMPLES[kind]}; if its type is wrong, set dataType in @structure`;
  return refusal(other.at, `${name.trim()} holds ${KIND_NAMES[kind]}, and cannot be compared with ${what}`, hint);
}

/** The two sides are brought to one kind of value, or the comparison is refused. Only text is ever ordered as text. */
export function compileComparison(operator: Comparison, left: Value, right: Value, scope: Scope): Getter<boolean> {
  const holds = HOLDS[operator];
  const isEquality = operator === '=' || operator === '!=';
  if (left.kind === 'column')
    return againstColumn({ column: scope.column(left.name), holds, isEquality, scope }, right);
  if (right.kind === 'column')
    return againstColumn(
      { column: scope.column(right.name), holds: (order) => holds(-order), isEquality, scope },
      left,
    );
  if (isEquality && left.kind === 'text' && right.kind === 'text')
    return () => holds(compareText(left.text, right.text));
  return both(compileNumber(left, scope), compileNumber(right, scope), (a, b) => holds(a.cmp(b)));
}

/** A column with its own texts for true and false is equal to one of those, or to `true` or `false`. */
function asFlags({ column, holds, isEquality, scope }: Test, other: Value): Getter<boolean> | undefined {
  const { flags, name } = column;
  if (!flags || !('text' in other)) return undefined;
  const wanted = isEquality ? (flagIn(other.text, column) ?? flagOf(other.text)) : undefined;
  if (wanted !== undefined)
    return both(
      scope.reader.flag(column),
      () => wanted,
      (a, b) => holds(Number(a !== b)),
    );
  const isCode = (texts: string[], bit: string): boolean => texts.some((text) => /^-?\d+$/.test(text) && text !== bit);
  if (other.kind === 'text' || !(isCode(flags.yes, '1') || isCode(flags.no, '0'))) return undefined;
  const problem = `${name.trim()} holds true and false, and cannot be compared with ${other.text} like this`;
  throw refusal(other.at, problem, 'test it with = true or = false');
}

function againstColumn(test: Test, other: Value): Getter<boolean> {
  const flagged = asFlags(test, other);
  if (flagged) return flagged;
  if (other.kind === 'text') return againstText(test, other);
  if (other.kind === 'column') return betweenColumns(test, other);
  const { column, holds, scope } = test;
  if (column.kind === 'time' || (column.kind === 'date' && !column.risesAsNumber))
    throw mismatch(column, other, 'a number');
  return both(scope.reader.number(column), compileNumber(other, scope), (a, b) => holds(a.cmp(b)));
}

/** Quotes suggest a label, such as section `1.10`, so it is a guess that two spellings of the number are one thing. */
function asNumbers({ column, holds, isEquality, scope }: Test, quoted: Big): Getter<boolean> {
  const cell = scope.reader.number(column);
  const watchesSpelling = isEquality && !scope.isEffect;
  let first: string | undefined;
  const compareSpelling = (written: string): void => {
    first ??= written;
    if (written === first) return;
    scope.reader.observed.guess(
      column.name,
      'spelling',
      () =>
        `${shorten(first ?? '')} and ${shorten(written)} in ${column.name.trim()} were taken for one number; ` +
        'if they are labels, set its dataType to string in @structure',
    );
  };
  return (cells) => {
    const order = cell(cells)?.cmp(quoted);
    if (order === 0 && watchesSpelling) compareSpelling((cells[column.position] ?? '').trim());
    return order === undefined ? null : holds(order);
  };
}

function asMoments({ column, holds, scope }: Test, cell: Getter<Moment>, other: Getter<Moment>): Getter<boolean> {
  return both(cell, other, (a, b) => compareMoments(a, b, holds, column, scope));
}

/** The alphabet is no order for `12/23` or `March`, so ordering by such a text is a guess. */
function asTexts(
  { column: { name }, holds, isEquality, scope }: Test,
  cell: Getter<string>,
  other: Getter<string>,
): Getter<boolean> {
  const report = (text: string): void =>
    scope.reader.observed.guess(
      name,
      'alphabet',
      () => `${name.trim()} holds text, and was compared with '${shorten(text)}' letter by letter`,
    );
  let last: string | undefined;
  return both(cell, other, (a, b) => {
    if (!isEquality && b !== last && hasOwnOrder(b)) report(b);
    last = b;
    return holds(compareText(a, b));
  });
}

/** A column of text is read as the other's kind, except to see whether the two are equal. */
function betweenColumns(test: Test, node: ColumnValue): Getter<boolean> {
  const { column, holds, isEquality, scope } = test;
  const { reader } = scope;
  const other = scope.column(node.name);
  const [kind = 'text', rival = kind] = [column.kind, other.kind].filter((each) => each !== 'text');
  if (kind !== rival) throw mismatch(column, node, `the ${KIND_NAMES[rival]} of ${other.name}`);
  if (kind === 'text' || (isEquality && column.kind !== other.kind))
    return asTexts(test, reader.text(column), reader.text(other));
  if (kind === 'time') return both(reader.clock(column), reader.clock(other), (a, b) => holds(a - b));
  if (kind === 'number') return both(reader.number(column), reader.number(other), (a, b) => holds(a.cmp(b)));
  // Whichever stands first, a time is placed within a day, and an offset is applied to a time that has none.
  const rank = ({ date }: Moment): number => (date.time === undefined ? 0 : date.offset === undefined ? 2 : 1);
  return both(reader.moment(column), reader.moment(other), (a, b) =>
    rank(a) < rank(b)
      ? compareMoments(b, a, (order) => holds(-order), other, scope)
      : compareMoments(a, b, holds, column, scope),
  );
}

/**
 * 1. The text reads as the column's kind of value: it is compared as one. To be ordered, a column of text takes the
 *    kind that the text appears to be.
 * 2. It has no quotes and is near a column's name, or appears to be another kind of value: refused.
 * 3. Equality is then tested on the spelling, which finds strays such as `TBD`. Only text can be ordered by it.
 */
function againstText(test: Test, node: TextValue): Getter<boolean> {
  const { column, isEquality, scope } = test;
  const apparent = apparentKind(node);
  const typed = asValue(test, node, column.kind === 'text' && !isEquality ? apparent : column.kind);
  if (typed) return typed;
  // Any short word is near some short name.
  const isShort = node.text.length < 4;
  const isSpelled = column.kind === 'text' ? isEquality || isShort : isEquality && isShort;
  if (node.nearColumn !== undefined && !isSpelled && !column.missing.includes(node.text))
    throw refusal(
      node.at,
      `no column "${shorten(node.text)}"`,
      `did you mean "${node.nearColumn}"? A text needs 'single quotes'`,
    );
  if (column.kind !== 'text' && (!isEquality || (apparent !== 'text' && !scope.isEffect)))
    throw mismatch(column, node, `'${shorten(node.text)}'`);

  const spelled = { ...column, missing: column.missing.filter((marker) => marker.trim() !== node.text.trim()) };
  const text = spellingIn(spelled)(node.text);
  if (isEquality && !scope.isEffect) scope.reader.observed.seek(column.name, column.position, node.text);
  return asTexts(test, scope.reader.text(spelled), compileText({ ...node, text }, scope));
}

function asValue(test: Test, node: TextValue, kind: ValueKind): Getter<boolean> | undefined {
  const { column, holds, scope } = test;
  const { reader } = scope;
  if (kind === 'number') {
    const number = numberLiteral(node, column);
    return number && asNumbers(test, number);
  }
  if (kind === 'date') {
    const moment = momentLiteral(node, column);
    const cell = moment?.date.time === undefined ? reader.moment(column) : reader.timedMoment(column);
    return moment && asMoments(test, cell, () => moment);
  }
  const time = kind === 'time' ? clockIn(node.text) : undefined;
  return time === undefined
    ? undefined
    : both(
        reader.clock(column),
        () => time,
        (a, b) => holds(a - b),
      );
}
