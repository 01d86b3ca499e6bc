import { compareText } from '../collections.ts';
import { NO_EFFECT } from '../model/effects.ts';
import type { Finding, Option } from '../questions/raise.ts';
import { distinctUnits, isCurrency } from '../values/units.ts';
import { mixedCurrencies } from './currency.ts';
import type { DataDetector } from './evidence.ts';

/** Cells of one column that carry different currencies or units. */
export const detectMixedUnits: DataDetector = ({ columns }) =>
  columns.flatMap(({ name, numbers }): Finding[] => {
    const units = numbers ? distinctUnits(numbers.units.toSorted(compareText), numbers.hasBare) : [];
    if (units.length < 2) return [];
    const options = units.map((unit): Option => [`Only ${unit || 'plain numbers'}`, { kind: 'unit', unit }]);
    const evidence = `the cells carry ${units.map((unit) => unit || 'no unit').join(' and ')}`;
    if (units.every(isCurrency)) return [mixedCurrencies(name, evidence, options)];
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
