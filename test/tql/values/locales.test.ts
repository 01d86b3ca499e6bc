import Big from 'big.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mayBeValue } from '../../../src/tql/profile/fast-text.ts';
import { readDate } from '../../../src/tql/values/dates.ts';
import { readNumber } from '../../../src/tql/values/numbers.ts';
import { asked, weighted } from '../../support/asking.ts';
import { localTables } from '../../support/locales.ts';

test('in any locale, a result is right, or its doubt is shown; and most are right', () => {
  const isRight = [];
  fc.assert(
    fc.property(localTables, (rows) => {
      const document = weighted({ v: rows.map(({ cells }) => cells[0]), d: rows.map(({ cells }) => cells[1]) });
      const truths = {
        'SUM(v)': rows.reduce((total, { amount }) => total.plus(amount), new Big(0)).toFixed(),
        'MAX(d)': rows
          .map(({ day }) => day)
          .sort()
          .at(-1),
      };
      for (const [formula, truth] of Object.entries(truths)) {
        const { values, doubts } = asked(document, formula);
        const offered = values.map((value) => value?.split('T')[0]);
        if (doubts.length === 0) expect(offered).toContain(truth);
        isRight.push(offered.includes(truth));
      }
    }),
  );
  expect(isRight.filter(Boolean).length / isRight.length).toBeGreaterThan(0.85);
});

test('the shortcut that passes over text misses no value', () => {
  fc.assert(
    fc.property(localTables, (rows) => {
      const values = rows.flatMap(({ cells }) => cells).filter((text) => readNumber(text) ?? readDate(text));
      expect(values.filter((text) => !mayBeValue(text))).toEqual([]);
    }),
  );
});
