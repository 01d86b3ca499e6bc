import { type Effect, NO_EFFECT, USER_ZONE } from '../model/effects.ts';
import { scaleInText } from './scales.ts';

/** What is known of a question whose `effects` are blank. */
export interface Wording {
  type: string;
  /** The question and its risk. */
  background: string;
  options: string[];
  columns: readonly string[];
}

const AS_WRITTEN = /^(no\b|none\b)|\b(as[- ]is|as written|as stored|as shown|unchanged|raw|keep|both|all)\b/i;

export function isTimeZone(name: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone: name }));
  } catch {
    return false;
  }
}

function zoneEffect(option: string): Effect | undefined {
  const named = /\b[A-Z]\w+(?:\/[A-Z][\w+-]+)+/.exec(option)?.[0];
  if (named && isTimeZone(named)) return { kind: 'zone', zone: named };
  if (/\b(your|my|user|local|asker)/i.test(option)) return { kind: 'zone', zone: USER_ZONE };
  const zone = /\b(UTC|GMT)(?:[-+]\d\d?(?::\d\d)?)?|\b[A-Z]{3}\b/.exec(option)?.[0].replace('GMT', 'UTC');
  return zone && (zone.startsWith('UTC') || isTimeZone(zone)) ? { kind: 'zone', zone } : undefined;
}

/** The example in an option such as `Convert to dollars ($250,000)`. */
function exampleIn(option: string): number {
  return Number(/\(\D{0,3}([\d,.]{1,30})\D*\)/.exec(option)?.[1]?.replaceAll(',', ''));
}

function scaleEffect(option: string, { background, options }: Wording): Effect | undefined {
  if (AS_WRITTEN.test(option)) return NO_EFFECT;
  const written = /(?:[×*]|\bx|\bby|\btimes) ?(\d[\d,]{0,20}(?:\.\d{1,20})?)/i.exec(option)?.[1]?.replaceAll(',', '');
  const factor = (/divide/i.test(option) ? undefined : written) ?? scaleInText(option)?.factor;
  if (factor) return { kind: 'times', factor };
  // In "Dollars or thousands?" the option that names no scale is the plain one.
  if (options.some((other) => scaleInText(other))) return NO_EFFECT;
  const ratio = exampleIn(option) / exampleIn(options.find((other) => AS_WRITTEN.test(other)) ?? '');
  const implied = ratio > 0 && ratio < 1e15 ? ratio.toFixed(12).replace(/\.?0+$/, '') : scaleInText(background)?.factor;
  return implied ? { kind: 'times', factor: implied } : undefined;
}

function missingEffect(option: string, { background }: Wording): Effect | undefined {
  if (!/missing|no data|null|blank|ignore/i.test(option) || /\bnot\b/i.test(option)) return NO_EFFECT;
  const marker = /-?\d+(?:\.\d+)?|\*+/.exec(`${option} ${background}`)?.[0];
  return marker ? { kind: 'missing', values: [marker] } : undefined;
}

function rowEffect(option: string, { columns }: Wording): Effect | undefined {
  if (columns.includes(option)) return { kind: 'column', name: option };
  const inner = /\((.+)\)$/.exec(option)?.[1] ?? option.replace(/^where /i, '');
  const isCondition =
    /[=<>]| (in|between|is) /i.test(inner) && columns.some((name) => inner.replace(/^"/, '').startsWith(name));
  if (isCondition) return { kind: 'where', condition: inner };
  return AS_WRITTEN.test(option) ? NO_EFFECT : undefined;
}

/** Works out an option's effect from its question's type and its own text. Undefined means that it stays unknown. */
export function deriveEffect(option: string, wording: Wording): Effect | undefined {
  switch (wording.type) {
    case 'temporal_perspective':
      return zoneEffect(option);
    case 'unit_scale':
      return scaleEffect(option, wording);
    case 'sentinel':
      return missingEffect(option, wording);
    case 'date_order':
      if (/day[- ]first|\bd+\W?m/i.test(option)) return { kind: 'order', order: 'dmy' };
      return /month[- ]first|\bm+\W?d/i.test(option) ? { kind: 'order', order: 'mdy' } : undefined;
    case 'number_format':
      if (/decimal comma/i.test(option)) return { kind: 'decimal', mark: 'comma' };
      return /decimal point/i.test(option) ? { kind: 'decimal', mark: 'point' } : undefined;
    case 'percent_or_fraction':
      if (/fraction/i.test(option)) return NO_EFFECT;
      return /percent/i.test(option) ? { kind: 'times', factor: '0.01' } : undefined;
    default:
      return rowEffect(option, wording);
  }
}
