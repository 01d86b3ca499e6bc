import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseCsvString, TqlError } from '../../../src/tql/index.ts';
import { seeded } from '../../support/arbitraries.ts';
import { randomDialect, randomTable, writeTable } from '../../support/dialects.ts';
import { localTables } from '../../support/locales.ts';

const { seed, numRuns } = fc.readConfigureGlobal();

function randomFiles(count) {
  const random = seeded(seed);
  return Array.from({ length: count }, () => {
    const table = randomTable(random);
    return writeTable(table, randomDialect(random, table));
  });
}

/** Padding beside no quote is kept, so it is not compared. */
function trimmed({ headers, rows }) {
  return [headers, ...rows].map((cells) => cells.map((text) => text.trim()));
}

function outcomeOf({ text, expected }) {
  const warnings = [];
  try {
    const table = parseCsvString(text, { onWarning: (warning) => warnings.push(warning) });
    if (isDeepStrictEqual(trimmed(table), trimmed(expected))) return warnings.length > 0 ? 'right, in doubt' : 'right';
  } catch (error) {
    if (!(error instanceof TqlError)) throw error;
    warnings.push(`${error.message}; ${error.hint}`);
  }
  return warnings.some((warning) => /^line \d+: /.test(warning)) ? 'wrong, in doubt' : 'wrong';
}

test('a table in any dialect comes back equal, or with a warning or a refusal, and those are few', () => {
  const files = randomFiles(6 * numRuns);
  const outcomes = files.map(outcomeOf);
  const share = (wanted) => outcomes.filter((outcome) => outcome === wanted).length / files.length;
  expect(files.filter((_, at) => outcomes[at] === 'wrong').map(({ text }) => text)).toEqual([]);
  expect(share('right')).toBeGreaterThan(0.8);
  expect(share('wrong, in doubt')).toBeLessThan(0.05);
});

test('so does one whose numbers and dates are written as some locale writes them', () => {
  const random = seeded(seed);
  const files = fc
    .sample(
      localTables.filter((rows) => rows.length > 2),
      2 * numRuns,
    )
    .map((rows) => {
      const table = {
        types: ['counter', 'decimal', 'date'],
        names: ['No', 'Net', 'Paid on'],
        rows: rows.map(({ cells }, row) => [String(row + 1), ...cells]),
      };
      const dialect = randomDialect(random, table);
      // These values have spaces of their own, so only a header can show that a space is the delimiter.
      return writeTable(table, dialect.delimiter === ' ' ? { ...dialect, header: 'names' } : dialect);
    });
  const outcomes = files.map(outcomeOf);
  expect(files.filter((_, at) => outcomes[at] === 'wrong').map(({ text }) => text)).toEqual([]);
  expect(outcomes.filter((outcome) => outcome.startsWith('right')).length / files.length).toBeGreaterThan(0.9);
});

test('with its dialect spelled out, it comes back equal and with no warning', () => {
  for (const { text, expected, options } of randomFiles(3 * numRuns)) {
    const warnings = [];
    const table = parseCsvString(text, { ...options, onWarning: (warning) => warnings.push(warning) });
    expect([table, warnings], text).toEqual([expected, []]);
  }
});
