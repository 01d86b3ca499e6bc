import patches from 'fast-json-patch';
import { expect, test } from 'vitest';
import { describeFacet } from '../../../src/tql/diff/changes.ts';
import { diffFacets } from '../../../src/tql/diff/document.ts';
import { diffTqlDocuments } from '../../../src/tql/index.ts';
import { changeOf } from '../../../src/tql/values/change.ts';
import { parseReading } from '../../../src/tql/values/reading.ts';
import { respelled, styleOf } from '../../../src/tql/values/style.ts';
import { csv, documentOf } from '../../support/tables.ts';

const READINGS = {
  text: parseReading('string', []),
  point: parseReading('decimal', ['decimal point']),
  comma: parseReading('decimal', ['decimal comma']),
  iso: parseReading('date', ['YYYY-MM-DD']),
  mdy: parseReading('date', ['MM/DD/YYYY']),
  dmy: parseReading('date', ['DD/MM/YYYY']),
};

test.each([
  // A cell and its reading, what it became and its reading, and what kind of change that is.
  ['1.50', 'point', '1,5', 'comma', 'spelling'],
  ['1,234.5', 'point', '1234.5', 'point', 'spelling'],
  ['1,234', 'point', '1,234', 'comma', 'edit'],
  ['1.5', 'point', '1.51', 'point', 'edit'],
  ['3.14159', 'point', '3.14', 'point', 'edit'],
  ['0.30000000000000004', 'point', '0.3', 'point', 'spelling'],
  ['5', 'point', '5%', 'point', 'edit'],
  ['$5', 'point', '€5', 'point', 'edit'],
  ['007', 'text', '7', 'point', 'zeros'],
  ['7', 'point', '007', 'text', 'spelling'],
  ['1234567890123456', 'point', '1.23457E+15', 'point', 'digits'],
  ['1234567890123456', 'point', '1234567890123450', 'point', 'digits'],
  ['1234567890123456', 'point', '1.33457E+15', 'point', 'edit'],
  ['2024-01-15', 'iso', '1/15/2024', 'mdy', 'spelling'],
  ['2024-01-02', 'iso', '01/02/2024', 'dmy', 'edit'],
  ['2024-01-15 10:30:45', 'iso', '1/15/2024 10:30', 'mdy', 'seconds'],
  ['2024-01-15 10:30:45', 'iso', '1/15/2024 10:32', 'mdy', 'edit'],
  ['1924-01-15', 'iso', '1/15/24', 'mdy', 'century'],
  ['SEPT2', 'text', '2-Sep', 'text', 'date'],
  ['3-4', 'text', '4-Mar', 'text', 'date'],
  ['SEPT2', 'text', '3-Sep', 'text', 'edit'],
  ['true', 'text', 'WAHR', 'text', 'spelling'],
  ['true', 'text', 'FALSE', 'text', 'edit'],
  ['Oslo', 'text', 'oslo', 'text', 'edit'],
])('%s (%s) to %s (%s) is %s', (from, earlier, to, later, change) => {
  expect(changeOf(from, READINGS[earlier], to, READINGS[later])).toBe(change);
});

test.each([
  // A cell and its reading, the column that it joins and its reading, and how it is written there.
  ['1234.5', 'point', ['1.000,00', '2,50'], 'comma', '1.234,50'],
  ['-€3.125', 'point', ['1,50', '2,00'], 'comma', '-€3,125'],
  // Dollars are grouped by commas, so `$3,125` would read as another number.
  ['-$3.125', 'point', ['1,50', '2,00'], 'comma', '-$3.125'],
  ['007', 'point', ['1', '2'], 'point', '007'],
  ['2024-02-03', 'iso', ['1/15/2024'], 'mdy', '2/3/2024'],
  ['2024-02-03 10:30:45', 'iso', ['15/01/2024 09:00'], 'dmy', '03/02/2024 10:30:45'],
  ['1924-02-03', 'iso', ['1/15/24'], 'mdy', '2/3/1924'],
  ['soon', 'iso', ['1/15/2024'], 'mdy', 'soon'],
])('%s (%s) beside %j (%s) is %s', (text, from, cells, to, expected) => {
  const reading = READINGS[to];
  expect(respelled(text, READINGS[from], { reading, style: styleOf(cells, reading) })).toBe(expected);
});

test.each([
  ['id,p A,1.50 B,2.00 C,3.10', 'id,p A,1.5 B,2 C,9', ['1 cell changed', 'p re-spelled']],
  ['id,p A,1.50 B,2', 'id,p A,1.5 B,2', ['1 cell changed']],
  ['id,zip A,02134 B,00501', 'id,zip A,2134 B,501', ['zip lost zeros']],
  ['n,item 1,pen 2,ink 3,pad', 'n,item 1,ink 2,pad', ['1 row removed', 'n renumbered']],
  ['id,amount A,100 B,200', 'id,gross,amount A,100,80 B,200,160', ['amount renamed to gross', 'column amount added']],
])('%s to %s is summed up as %j, and patched exactly', (earlier, later, phrases) => {
  const [before, after] = [earlier, later].map(csv).map(documentOf);
  expect(describeFacet('table', diffFacets('table', before, after))).toEqual(phrases);
  expect(patches.applyPatch(structuredClone(before), diffTqlDocuments(before, after)).newDocument).toEqual(after);
});
