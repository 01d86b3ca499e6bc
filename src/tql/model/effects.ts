import type { DateOrder } from '../values/calendar.ts';
import type { DecimalMark } from '../values/numbers.ts';
import { quoteText } from '../wording.ts';

/** What choosing an option does to a formula. */
export type Effect =
  | { kind: 'none' }
  /** A zone's name, or `user` for that of whoever asks. */
  | { kind: 'zone'; zone: string }
  | { kind: 'times'; factor: string }
  | { kind: 'order'; order: DateOrder }
  | { kind: 'decimal'; mark: DecimalMark }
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

/** Reads one item of the `effects` list. Undefined means that the effect is unknown. */
export function parseEffect(text: string): Effect | undefined {
  const [, word = '', rest = ''] = /^([a-z]+|[*×])[\s:=]*(.*)$/is.exec(text.trim()) ?? [];
  switch (word.toLowerCase()) {
    case 'none':
      return NO_EFFECT;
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
      return rest === 'dmy' || rest === 'mdy' ? { kind: 'order', order: rest } : undefined;
    case 'decimal':
      return rest === 'point' || rest === 'comma' ? { kind: 'decimal', mark: rest } : undefined;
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
      return 'none';
    case 'zone':
      return `zone ${effect.zone}`;
    case 'times':
      return `times ${effect.factor}`;
    case 'order':
      return `order ${effect.order}`;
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
