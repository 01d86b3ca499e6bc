import { DATE_ORDERS, type DateOrder } from '../values/calendar.ts';
import type { DecimalMark, LedgerSide } from '../values/numbers.ts';
import { DATE_COUNTS, type DateCount } from '../values/numeric-dates.ts';
import { quoteText } from '../wording.ts';

/** What choosing an option does to a formula. */
export type Effect =
  | { kind: 'none' }
  /** The column holds text. Only an answer acts on it, by setting the column's type. */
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
  | { kind: 'where'; condition: string }
  | { kind: 'column'; name: string }
  /** The column on which a time phrase filters. */
  | { kind: 'time'; name: string };

export const NO_EFFECT: Effect = { kind: 'none' };
export const USER_ZONE = 'user';

function readValues(text: string): string[] {
  const values = text.matchAll(/'((?:[^']|'')*)'|([^\s=|]+)/g);
  return Array.from(values, ([, quoted, bare]) => quoted?.replaceAll("''", "'") ?? bare ?? '');
}

function among<const T>(choices: readonly T[], text: string, effect: (choice: T) => Effect): Effect | undefined {
  const found = choices.find((choice) => choice === text);
  return found === undefined ? undefined : effect(found);
}

/** Reads one item of the `effects` list. Undefined means that the effect is unknown. */
export function parseEffect(text: string): Effect | undefined {
  const [, word = '', rest = ''] = /^([a-z]+|[*×])[\s:=]*(.*)$/is.exec(text.trim()) ?? [];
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
    case 'where':
    case 'filter':
      return rest ? { kind: 'where', condition: rest } : undefined;
    case 'column':
      return rest ? { kind: 'column', name: rest } : undefined;
    case 'time':
      return rest ? { kind: 'time', name: rest } : undefined;
    default:
      return undefined;
  }
}

export function formatEffect(effect: Effect | undefined): string {
  switch (effect?.kind) {
    case undefined:
      return 'unknown';
    case 'none':
    case 'text':
      return effect.kind;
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
    case 'column':
    case 'time':
      return `${effect.kind} ${effect.name}`;
  }
}
