import { compareText } from '../collections.ts';
import { type Effect, NO_EFFECT } from '../model/effects.ts';
import type { NumberStats } from '../profile/number-stats.ts';
import type { Finding, Option } from '../questions/raise.ts';
import type { Field } from '../sample/sample.ts';
import { readCounted, readNumber } from '../values/numbers.ts';
import { areFlags, distinctUnits, isCurrency, isDoubtfulFlag, isKnownUnit, unitName } from '../values/units.ts';
import { few, words } from '../wording.ts';
import { mixedCurrencies, namesMoney } from './currency.ts';
import type { DataDetector } from './evidence.ts';

const EACH_UNIT: Effect = { kind: 'each', by: [] };

/**
 * A unit that few cells carry may be there because it is the exception, as in 5, 6 and 700 g; then the plain numbers
 * are a unit of their own. That is not so of a unit in the column's name, nor of a currency's sign, which accountants
 * put only at the top of a column. An unknown word, such as the OD of an overdraft, is an exception however often it occurs.
 */
function unitsIn(name: string, { units: written, bare, dressed }: NumberStats): string[] {
  const units = distinctUnits(written.toSorted(compareText), bare > 0);
  const isExpected = (unit: string): boolean =>
    unit === '' ||
    /\p{Sc}/u.test(unit) ||
    words(name)
      .split(' ')
      .some((word) => unitName(word) === unitName(unit) || word === unit.toLowerCase());
  const isException = bare >= dressed || (bare > 0 && !units.every(isKnownUnit));
  return units.length > 0 && isException && !units.some(isExpected) ? [...units, ''] : units;
}

function commonestFirst(units: readonly string[], { labels: { texts, counts } }: Field): string[] {
  const seen = new Map<string, number>();
  for (const [code, text] of texts.entries()) {
    const number = readNumber(text) ?? readCounted(text);
    if (number) seen.set(unitName(number.unit), (seen.get(unitName(number.unit)) ?? 0) + (counts[code] ?? 0));
  }
  return units.toSorted((a, b) => (seen.get(unitName(b)) ?? 0) - (seen.get(unitName(a)) ?? 0));
}

/** Cells of one column that carry different currencies or units. */
export const detectMixedUnits: DataDetector = ({ sample }) =>
  sample.fields.flatMap((field): Finding[] => {
    const { name, numbers } = field.column;
    const found = numbers ? unitsIn(name, numbers) : [];
    if (found.length < 2) return [];
    const units = commonestFirst(found, field);
    const options = units.map((unit): Option => [`Only ${unit || 'plain numbers'}`, { kind: 'unit', unit }]);
    const evidence = `the cells carry ${few(units.map((unit) => unit || 'no unit'))}`;
    if (units.filter(Boolean).every(isCurrency)) return [mixedCurrencies(name, evidence, options, [])];
    return [
      {
        cause: 'mixed_units.cells',
        subject: name,
        question: 'The values are in several units. Which rows belong in a total?',
        options: [...options, ['One figure for each unit', EACH_UNIT], ['All rows, unconverted', NO_EFFECT]],
        evidence,
      },
    ];
  });

export const detectDoubtfulFlags: DataDetector = ({ columns }) =>
  columns.flatMap(({ name, numbers }): Finding[] => {
    const flags = numbers && areFlags(numbers.units, numbers.bare > 0) ? numbers.units : [];
    const doubtful = flags.filter((flag) => isDoubtfulFlag(flag, namesMoney(name))).sort(compareText);
    if (doubtful.length === 0) return [];
    return [
      {
        cause: 'mixed_units.letters',
        subject: name,
        question: 'Are the letters after the numbers flags, which leave their values as they are?',
        options: [
          ['Yes', NO_EFFECT],
          ['No: they are units or signs, to be corrected in the table', EACH_UNIT],
        ],
        evidence: `numbers of ${name} carry ${few(doubtful)}, which can also be a unit, a scale or a side of a ledger`,
      },
    ];
  });
