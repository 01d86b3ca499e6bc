import { expect, test } from 'vitest';
import { shortened } from '../../src/cli/mcp/shorten.ts';

const list = (length, item) => Array.from({ length }, (_, at) => item(at));
const ROWS = { lists: ['rows'], offset: 10 };

test('a reply that fits is whole, and says nothing more', () => {
  const value = { rows: [['x'.repeat(20_000)]], options: list(2000, String) };
  expect(shortened(value, ROWS)).toEqual(value);
});

test('a page that is as long as was asked for has a next one, and is not truncated', () => {
  const value = { rows: list(3, (at) => [`${at}`]) };
  expect(shortened(value, { ...ROWS, most: 2, wanted: 2 })).toEqual({ rows: [['0'], ['1']], nextOffset: 12 });
  expect(shortened(value, { ...ROWS, most: 2, wanted: 3 }).truncated).toBe(true);
});

test('one row that is too wide passes the bound rather than lose a column or part of its name', () => {
  const columns = list(500, (at) => `${at}`.padEnd(200, 'c'));
  const { rows, ...rest } = shortened({ columns, rows: list(2, () => list(500, String)) }, ROWS);
  expect([rows, rest]).toEqual([[list(500, String)], { columns, truncated: true, nextOffset: 11 }]);
});

test('several answers never become one, and keep all their choices', () => {
  const answers = list(9, () => ({ choices: list(400, () => 'c'.repeat(90)) }));
  expect(shortened({ answers })).toEqual({ answers: answers.slice(0, 2), truncated: true, omitted: { answers: 7 } });
});
