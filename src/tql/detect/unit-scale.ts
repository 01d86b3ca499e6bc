import { causeAbout } from '../model/cause.ts';
import { NO_EFFECT } from '../model/effects.ts';
import type { Finding } from '../questions/raise.ts';
import { SCALES, type Scale, scaleInText } from '../questions/scales.ts';
import { thousands, words } from '../wording.ts';
import { namesMoney } from './currency.ts';
import type { NotesDetector } from './evidence.ts';

/** After these, `m` and `mm` are lengths or minutes, and `k` is kelvin. */
const PHYSICAL =
  /height|length|width|depth|dist|elev|alt|radius|diam|thick|level|size|rain|precip|snow|duration|time|temp|accuracy|span|\b(top|per|[xyz])\b/;

export const STATED_SCALE = 'unit_scale.stated';
export const IMPLIED_SCALE = 'unit_scale.implied';

/** In a row of units, `m` and `k` alone are metres and kelvin. */
export function scaleInName(name: string, isUnitRow = false): Scale | undefined {
  const parts = words(name.replace(/\p{Sc}/gu, ' $& ')).split(' ');
  const spelled = scaleInText(parts.join(' '));
  if (spelled || parts.length < 2) return spelled;
  const isUnit = (part: string): boolean => /^(\p{Sc}|usd|eur|gbp)$/u.test(part);
  const suffix = parts.findLast((part) => !isUnit(part)) ?? '';
  const scale = SCALES.find(({ short }) => short.test(suffix));
  const isDoubtful =
    /^(k|m|mm)$/.test(suffix) && !namesMoney(name) && (suffix === 'mm' || isUnitRow || PHYSICAL.test(parts.join(' ')));
  return isDoubtful ? undefined : scale;
}

export function scaleFinding(code: string, subject: string, { word, factor }: Scale, evidence: string): Finding {
  return {
    cause: causeAbout(code, word),
    subject,
    question: `The values seem to be in ${word}. Use them as written, or multiply them out?`,
    options: [
      ['As written', NO_EFFECT],
      [`In ${word}: multiply by ${thousands(factor)}`, { kind: 'times', factor }],
    ],
    evidence: `${evidence}; a total could be off by a factor of ${thousands(factor)}`,
  };
}

export const detectUnitScale: NotesDetector = (columns) =>
  columns.flatMap(({ name, definition, kind, asked }): Finding[] => {
    const defined = kind === 'number' || kind === undefined ? scaleInText(definition) : undefined;
    // A name that spells out cents leaves nothing to ask: the amounts are whole cents, and their sum is too.
    const named = kind === 'number' ? scaleInName(name) : undefined;
    const scale = defined ?? (named?.word === 'cents' ? undefined : named);
    if (!scale || asked.includes(causeAbout(IMPLIED_SCALE, scale.word))) return [];
    const evidence = `the ${defined ? 'definition' : 'name'} of ${name} says ${scale.word}`;
    return [scaleFinding(STATED_SCALE, name, scale, evidence)];
  });
