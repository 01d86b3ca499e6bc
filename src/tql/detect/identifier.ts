import { NO_EFFECT } from '../model/effects.ts';
import { IDENTIFIER } from '../values/reading.ts';
import { words } from '../wording.ts';
import type { DataDetector } from './evidence.ts';

const LABEL =
  /(^| )(zip|zipcode|postcode|postal|phone|telephone|fips|ssn|cik|account|acct|barcode|serial|index|number|num)$/;

/** Columns named `id` or `code` are settled in `@structure`. These are the ones whose names only suggest a label. */
export const detectIdentifiers: DataDetector = ({ columns, profile }) =>
  columns
    .filter(({ name, dataType, format, minValue, maxValue, stats }, index) => {
      if (dataType !== 'integer' || format.includes(IDENTIFIER) || Number(minValue) < 0) return false;
      const isRowNumber = stats.numbers?.falls === 0 && Number(maxValue) - Number(minValue) + 1 === profile.rows;
      const isUnique = profile.uniqueKeys.some((key) => key.includes(index));
      const hasFixedLength = minValue.length === maxValue.length;
      // Past 15 digits a spreadsheet rounds, whatever the column is called.
      if (hasFixedLength && maxValue.length > 15) return true;
      return (
        LABEL.test(words(name)) &&
        !isRowNumber &&
        (maxValue.length > 3 || isUnique) &&
        (isUnique || !/index$/.test(words(name)))
      );
    })
    .map(({ name, minValue, maxValue }) => ({
      cause: 'identifier_as_number.label',
      subject: name,
      question: 'Are these numbers identifiers, or quantities?',
      options: [
        ['Identifiers, never to be added up', { kind: 'text' }],
        ['Quantities', NO_EFFECT],
      ],
      evidence: `${name} runs from ${minValue} to ${maxValue}, and looks like a label that is not the row's position`,
    }));
