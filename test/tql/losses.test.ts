import { expect, test } from 'vitest';
import { takeCensus } from '../../src/tql/diff/census.ts';
import { matchNames } from '../../src/tql/diff/columns.ts';
import { describeLoss, lossesByShape } from '../../src/tql/diff/losses.ts';
import { tableOf } from '../../src/tql/table/table.ts';

const column = (cells) => tableOf({ columns: ['v'], rows: cells.split('|').map((v) => ({ v })) });

test.each([
  ['90210|02134|00501', '501|2134|90210', ['v lost zeros in 2 cells (such as 02134)']],
  ['123456789012|5', '5|1.23457E+11', ['v lost digits in 1 cell (such as 123456789012)']],
  ['1234567890123456', '1234567890123450', ['v lost digits in 1 cell (such as 1234567890123456)']],
  ['1234567890123456', '1.23457E+15', ['v lost digits in 1 cell (such as 1234567890123456)']],
  ['TP53|SEPT2|MARCH1', '1-Mar|2-Sep|TP53', ['v turned into dates in 2 cells (such as SEPT2)']],
  ['2024-01-15 10:30:45', '1/15/2024 10:30', ['v lost seconds in 1 cell (such as 2024-01-15 10:30:45)']],
  ['02134|00501', '7|00501', []],
  ['2024-01-15 10:30:00|0.50|ABC1', '1/15/2024 10:30|0.5|x', []],
  ['02134|00501|90210', '90210', []],
])('without pairing rows, %s against %s shows %j', (before, after, expected) => {
  const census = takeCensus(column(before), column(after), matchNames(['v'], ['v']), []);
  expect(lossesByShape(census).map(describeLoss)).toEqual(expected);
});
