import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rowFilter } from '../../src/tql/formula/evaluate.ts';
import { parseFormula } from '../../src/tql/formula/parse.ts';
import * as tql from '../../src/tql/index.ts';

const document = tql.generateTqlDocument({ source: { format: 'csv', data: tql.parseCsvString('a,b\n1,x\n2,y\n') } });
const soup = (...tokens) =>
  fc.string({
    unit: fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...tokens) }, fc.string({ unit: 'binary', maxLength: 1 })),
    maxLength: 40,
    size: 'max',
  });
const formula = soup(
  'SUM(',
  'COUNT',
  'DISTINCT ',
  '(',
  ')',
  'a',
  'b',
  '1',
  '.',
  "'",
  '"',
  ' WHERE ',
  ' AND ',
  ' NOT ',
  ' IN ',
  ' IS NULL',
  '=',
  '<',
  '*',
  '-',
  '/',
  ',',
);
const path = fc
  .array(fc.constantFrom('table', 'meaning', 'rows', 'columns', '0', '9', '-', 'a', '__proto__', 'length', ''), {
    maxLength: 4,
  })
  .map((parts) => parts.map((part) => `/${part}`).join(''));
const operation = fc.record(
  {
    op: fc.constantFrom('add', 'remove', 'replace', 'move', 'copy', 'test', '_get'),
    path,
    from: path,
    value: fc.jsonValue({ maxDepth: 2 }),
  },
  { requiredKeys: ['op'] },
);

const PARSERS = {
  '.tql': [
    soup(
      '@table:',
      '@meaning[1]:',
      '#document[+0]:',
      '#conversation[1]:',
      '$diff(0,1):',
      '\n',
      '\n|',
      '|',
      '---',
      'index',
      '1',
      '&#',
      '99999999;',
      '\\',
    ),
    tql.parseTqlConversationFromString,
  ],
  CSV: [
    soup(',', ';', '\t', '"', '""', '\n', '\r', 'sep=', '1', '1.5', 'a', '#', '\uFEFF', '03/04/2021', '%'),
    (text) => tql.generateTqlDocument({ source: { format: 'csv', data: tql.parseCsvString(text) } }),
  ],
  formulas: [formula, (text) => parseFormula(text, ['a', 'b'])],
  conditions: [formula, (text) => rowFilter(text, ['a', 'b'], document)(['1', 'x'])],
  references: [
    soup('s.csv', '@', 'table', '#document[', '$diff(', '[', ']', '0', ',', ')', '.', '"'),
    tql.parseReference,
  ],
  patches: [fc.array(operation, { maxLength: 3 }), (patch) => tql.applyTqlPatch(document, patch)],
};

function expectResultOrTypedError(parse, input) {
  try {
    expect(parse(input)).not.toBeUndefined();
  } catch (error) {
    if (!(error instanceof tql.TqlError)) throw error;
  }
}

test.each(Object.keys(PARSERS))('%s: any input gives a result or a typed error', (name) => {
  const [inputs, parse] = PARSERS[name];
  fc.assert(
    fc.property(inputs, (input) => expectResultOrTypedError(parse, input)),
    { numRuns: 10 * fc.readConfigureGlobal().numRuns },
  );
});
