import { DATE_ORDERS, type DateOrder } from '../values/calendar.ts';
import { BOUNDS, type Bound } from '../values/censored.ts';
import type { DecimalMark, LedgerSide } from '../values/numbers.ts';
import { DATE_COUNTS, type DateCount } from '../values/numeric-dates.ts';
import { quoteText } from '../wording.ts';

/** The rows of a running total: the columns that order them, if their place does not, and those that tell its series apart. */
export interface Series {
  by: string[];
  within: string[];
  /** Whether it begins again from nothing now and then, as a total for the year to date does. */
  restarts?: boolean;
}

/** A series that restarts has done so where it falls below this share of its last value. Less of a fall is a correction. */
export const RESTARTS_BELOW = 0.5;

/** What repeats: a figure within each group of these columns, or with none, a whole record besides some columns. */
export interface Once {
  within: string[];
  besides: string[];
}

/** What choosing an option does to a formula. */
export type Effect =
  | { kind: 'none' }
  /** The column holds text. An answer sets its type, and to add it up is a doubt. */
  | { kind: 'text' }
  /** A zone's name, or `user` for that of whoever asks. */
  | { kind: 'zone'; zone: string }
  | { kind: 'times'; factor: string }
  | { kind: 'order'; order: DateOrder }
  /** Two-digit years fall in the hundred years from this one on. */
  | { kind: 'years'; first: number }
  | { kind: 'dates'; count: DateCount }
  /** With `both`, a number that the column's mark does not fit is read by the other. */
  | { kind: 'decimal'; mark: DecimalMark | 'both' }
  | { kind: 'negative'; side: LedgerSide }
  /** Only the numbers in this unit count. */
  | { kind: 'unit'; unit: string }
  | { kind: 'missing'; values: string[] }
  /** Each pair is a text, and the text that it is to be read as. */
  | { kind: 'same'; pairs: [string, string][] }
  | { kind: 'bound'; bound: Bound }
  | { kind: 'where'; condition: string }
  /** One figure for each value of these columns, or with none, for each unit that the cells carry. */
  | { kind: 'each'; by: string[] }
  | ({ kind: 'once' } & Once)
  /** A sum takes the last value of each series. With `rise`, less the value before the selected rows. */
  | ({ kind: 'last' } & Series)
  | { kind: 'rise' }
  | { kind: 'column'; name: string }
  /** The column on which a time phrase filters. */
  | { kind: 'time'; name: string }
  /** One way to read words of the question. It acts on the words, before there is a formula. */
  | { kind: 'means'; meaning: string };

export const NO_EFFECT: Effect = { kind: 'none' };
export const UNKNOWN_EFFECT = 'unknown';
export const USER_ZONE = 'user';

function readValues(text: string): string[] {
  const values = text.matchAll(/'((?:[^']|'')*)'|([^\s=|]+)/g);
  return Array.from(values, ([, quoted, bare]) => quoted?.replaceAll("''", "'") ?? bare ?? '');
}

const CLAUSES = ['by', 'within', 'besides'] as const;

type Clauses = Partial<Record<(typeof CLAUSES)[number], string[]>>;

/** The names that follow a keyword, as in `by 'Date' within 'Country' 'Indicator'`. */
function readClause(text: string, keyword: keyof Clauses): string[] {
  const tokens: string[] = text.match(/'(?:[^']|'')*'|\S+/g) ?? [];
  const rest = tokens.includes(keyword) ? tokens.slice(tokens.indexOf(keyword) + 1) : [];
  const end = rest.findIndex((token) => new Set<string>(CLAUSES).has(token));
  return readValues((end < 0 ? rest : rest.slice(0, end)).join(' '));
}

function formatClauses(kind: string, clauses: Clauses): string {
  const filled = CLAUSES.filter((keyword) => clauses[keyword]?.length);
  return [kind, ...filled.flatMap((keyword) => [keyword, ...(clauses[keyword] ?? []).map(quoteText)])].join(' ');
}

/** An effect with each column that it names put through `rename`. A condition is a formula, and is not looked into. */
export function mapColumns(effect: Effect, rename: (column: string) => string): Effect {
  switch (effect.kind) {
    case 'column':
    case 'time':
      return { ...effect, name: rename(effect.name) };
    case 'each':
      return { ...effect, by: effect.by.map(rename) };
    case 'once':
      return { ...effect, within: effect.within.map(rename), besides: effect.besides.map(rename) };
    case 'last':
      return { ...effect, by: effect.by.map(rename), within: effect.within.map(rename) };
    default:
      return effect;
  }
}

export function columnsNamedBy(effect: Effect | undefined): string[] {
  if (!effect) return [];
  const clauses: Clauses & Effect = effect;
  return 'name' in effect ? [effect.name] : CLAUSES.flatMap((keyword) => clauses[keyword] ?? []);
}

function among<const T>(choices: readonly T[], text: string, effect: (choice: T) => Effect): Effect | undefined {
  const found = choices.find((choice) => choice === text);
  return found === undefined ? undefined : effect(found);
}

/** Reads one item of the `effects` list. Undefined means that the effect is unknown. */
export function parseEffect(text: string): Effect | undefined {
  const [, word = '', rest = ''] = /^([a-z]+|[*×])[\s:=]*(.*)$/is.exec(text.trim()) ?? [];
  const isClauses = rest === '' || CLAUSES.some((keyword) => rest.startsWith(`${keyword} `));
  switch (word.toLowerCase()) {
    case 'none':
      return NO_EFFECT;
    case 'text':
      return rest ? undefined : { kind: 'text' };
    case 'zone':
    case 'timezone':
      return rest ? { kind: 'zone', zone: rest } : undefined;
    case 'times':
    case 'multiply':
    case 'x':
    case '*':
    case '×':
      return /^-?\d{1,30}(\.\d{1,30})?$/.test(rest) ? { kind: 'times', factor: rest } : undefined;
    case 'order':
      return among(DATE_ORDERS, rest, (order) => ({ kind: 'order', order }));
    case 'years':
      return /^from [1-9]\d{3}$/.test(rest) ? { kind: 'years', first: Number(rest.slice(-4)) } : undefined;
    case 'dates':
      return among(DATE_COUNTS, rest, (count) => ({ kind: 'dates', count }));
    case 'decimal':
      return among(['point', 'comma', 'both'], rest, (mark) => ({ kind: 'decimal', mark }));
    case 'negative':
      return among(['CR', 'DR'], rest, (side) => ({ kind: 'negative', side }));
    case 'unit':
      return rest ? { kind: 'unit', unit: readValues(rest)[0] ?? '' } : undefined;
    case 'missing':
      return { kind: 'missing', values: readValues(rest) };
    case 'same': {
      const values = readValues(rest);
      const pairs = values.flatMap((to, at): [string, string][] => (at % 2 ? [[values[at - 1] ?? '', to]] : []));
      return { kind: 'same', pairs };
    }
    case 'bound':
      return among(BOUNDS, rest, (bound) => ({ kind: 'bound', bound }));
    case 'each':
      return isClauses ? { kind: 'each', by: readClause(rest, 'by') } : undefined;
    case 'once':
      return isClauses
        ? { kind: 'once', within: readClause(rest, 'within'), besides: readClause(rest, 'besides') }
        : undefined;
    case 'last':
      return isClauses ? { kind: 'last', by: readClause(rest, 'by'), within: readClause(rest, 'within') } : undefined;
    case 'peaks':
      return isClauses
        ? { kind: 'last', by: readClause(rest, 'by'), within: readClause(rest, 'within'), restarts: true }
        : undefined;
    case 'rise':
      return rest ? undefined : { kind: 'rise' };
    case 'where':
    case 'filter':
      return rest ? { kind: 'where', condition: rest } : undefined;
    case 'column':
      return rest ? { kind: 'column', name: rest } : undefined;
    case 'time':
      return rest ? { kind: 'time', name: rest } : undefined;
    case 'means':
      return rest ? { kind: 'means', meaning: rest } : undefined;
    default:
      return undefined;
  }
}

export function formatEffect(effect: Effect | undefined): string {
  switch (effect?.kind) {
    case undefined:
      return UNKNOWN_EFFECT;
    case 'none':
    case 'text':
    case 'rise':
      return effect.kind;
    case 'bound':
      return `bound ${effect.bound}`;
    case 'each':
    case 'once':
      return formatClauses(effect.kind, effect);
    case 'last':
      return formatClauses(effect.restarts ? 'peaks' : 'last', effect);
    case 'zone':
      return `zone ${effect.zone}`;
    case 'times':
      return `times ${effect.factor}`;
    case 'order':
      return `order ${effect.order}`;
    case 'years':
      return `years from ${effect.first}`;
    case 'dates':
      return `dates ${effect.count}`;
    case 'negative':
      return `negative ${effect.side}`;
    case 'unit':
      return `unit ${quoteText(effect.unit)}`;
    case 'decimal':
      return `decimal ${effect.mark}`;
    case 'missing':
      return `missing ${effect.values.map(quoteText).join(' ')}`;
    case 'same':
      return `same ${effect.pairs.map((pair) => pair.map(quoteText).join('=')).join(' ')}`;
    case 'where':
      return `where ${effect.condition}`;
    case 'means':
      return `means ${effect.meaning}`;
    case 'column':
    case 'time':
      return `${effect.kind} ${effect.name}`;
  }
}
