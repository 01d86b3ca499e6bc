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

function scaleInName(name: string): Scale | undefined {
  const parts = words(name.replace(/\p{Sc}/gu, ' $& ')).split(' ');
  const spelled = scaleInText(parts.join(' '));
  if (spelled || parts.length < 2) return spelled;
  const isUnit = (part: string): boolean => /^(\p{Sc}|usd|eur|gbp)$/u.test(part);
  const suffix = parts.findLast((part) => !isUnit(part)) ?? '';
  const scale = SCALES.find(({ short }) => short.test(suffix));
  const isDoubtful =
    /^(k|m|mm)$/.test(suffix) && !namesMoney(name) && (suffix === 'mm' || PHYSICAL.test(parts.join(' ')));
  return isDoubtful ? undefined : scale;
}

export const detectUnitScale: NotesDetector = (columns) =>
  columns.flatMap(({ name, definition, kind }): Finding[] => {
    const defined = kind === 'number' || kind === undefined ? scaleInText(definition) : undefined;
    // A name that spells out cents leaves nothing to ask: the amounts are whole cents, and their sum is too.
    const named = kind === 'number' ? scaleInName(name) : undefined;
    const scale = defined ?? (named?.word === 'cents' ? undefined : named);
    if (!scale) return [];
    const factor = thousands(scale.factor);
    return [
      {
        cause: causeAbout('unit_scale.stated', scale.word),
        subject: name,
        question: `The values seem to be in ${scale.word}. Use them as written, or multiply them out?`,
        options: [
          ['As written', NO_EFFECT],
          [`In ${scale.word}: multiply by ${factor}`, { kind: 'times', factor: scale.factor }],
        ],
        evidence: `the ${defined ? 'definition' : 'name'} of ${name} says ${scale.word}; a total could be off by a factor of ${factor}`,
      },
    ];
  });
