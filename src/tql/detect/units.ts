import { compareText } from '../collections.ts';
import { NO_EFFECT } from '../model/effects.ts';
import type { NumberStats } from '../profile/number-stats.ts';
import type { Finding, Option } from '../questions/raise.ts';
import { distinctUnits, isCurrency, unitName } from '../values/units.ts';
import { few, words } from '../wording.ts';
import { mixedCurrencies } from './currency.ts';
import type { DataDetector } from './evidence.ts';

/**
 * A unit that few cells carry may be there because it is the exception, as in 5, 6 and 700 g; then the plain numbers
 * are a unit of their own. That is not so of a unit in the column's name, nor of a currency's sign, which accountants
 * put only at the top of a column.
 */
function unitsIn(name: string, { units: written, bare, dressed }: NumberStats): string[] {
  const units = distinctUnits(written.toSorted(compareText), bare > 0);
  const isExpected = (unit: string): boolean =>
    unit === '' ||
    /\p{Sc}/u.test(unit) ||
    words(name)
      .split(' ')
      .some((word) => unitName(word) === unitName(unit) || word === unit.toLowerCase());
  return units.length > 0 && bare >= dressed && !units.some(isExpected) ? [...units, ''] : units;
}

/** Cells of one column that carry different currencies or units. */
export const detectMixedUnits: DataDetector = ({ columns }) =>
  columns.flatMap(({ name, numbers }): Finding[] => {
    const units = numbers ? unitsIn(name, numbers) : [];
    if (units.length < 2) return [];
    const options = units.map((unit): Option => [`Only ${unit || 'plain numbers'}`, { kind: 'unit', unit }]);
    const evidence = `the cells carry ${few(units.map((unit) => unit || 'no unit'))}`;
    if (units.filter(Boolean).every(isCurrency)) return [mixedCurrencies(name, evidence, options)];
    return [
      {
        cause: 'mixed_units.cells',
        subject: name,
        question: 'The values are in several units. Which rows belong in a total?',
        options: [...options, ['All rows, unconverted', NO_EFFECT]],
        evidence,
      },
    ];
  });
