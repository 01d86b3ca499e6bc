import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rowsWhere } from '../../src/tql/ask/select.ts';
import { parseFormula } from '../../src/tql/formula/parse.ts';
import * as tql from '../../src/tql/index.ts';
import { versionOf } from '../../src/tql/table/version.ts';
import { documentOf } from '../support/tables.ts';
import { inWords, ORDERS } from '../support/words.ts';

const document = documentOf('a,b\n1,x\n2,y\n');

/**
 * Text from a language's tokens, which are split by `~`: any run of them, or a sound sample with up to three slips.
 * Runs alone are nearly always refused at their first token, and would leave the rest of a parser untried.
 */
function texts(tokens, samples) {
  const anyCharacter = fc.string({ unit: 'binary', maxLength: 1 });
  const token = fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...tokens.split('~')) }, anyCharacter);
  const slips = fc.array(fc.tuple(fc.nat(1000), fc.nat(3), token), { minLength: 1, maxLength: 3 });
  const slip = (text, [place, removed, added]) => {
    const at = Math.round((place / 1000) * text.length);
    return text.slice(0, at) + added + text.slice(at + removed);
  };
  return fc.oneof(fc.string({ unit: token, maxLength: 40, size: 'max' }), {
    weight: 3,
    arbitrary: fc.tuple(slips, fc.constantFrom(...samples)).map(([all, sample]) => all.reduce(slip, sample)),
  });
}

const FORMULA = `SUM(~COUNT~DISTINCT ~(~)~a~b~1~.~'~"~ WHERE ~ AND ~ NOT ~ IN ~ IS NULL~ LIKE ~ BY ~ROUND(~YEAR(~=~<~*~-~/~,~ `;
const QUESTION = ` total ~ how many ~ highest ~ by ~ each ~ not ~ except ~ or ~ and ~ between ~ over ~ to ~ per ~ no ~ last ~ since ~ fiscal ~ 2024 ~ 31 ~ 0 ~ 9999 ~ years ~ month ~ May ~ North ~ units ~ day ~ orders ~ gift ~ status ~ missing ~"~'~,~$~%~-~!=~ million `;
const CONDITIONS = [
  "a < 100.25 AND NOT b IN ('north', 'south')",
  "b = 'some longer text' OR a IS NULL",
  'a * 1000 >= 12345',
];

const part = fc.constantFrom('table', 'meaning', 'rows', 'columns', '0', '9', '-', 'a', '__proto__', 'length', '');
const path = fc.oneof(
  fc.array(part, { maxLength: 4 }).map((parts) => parts.map((name) => `/${name}`).join('')),
  fc.constantFrom('/table/rows/0', '/table/rows/1/a', '/table/columns/0', '/meaning/rows/1', '/meaning/rows/0/source'),
);
const operation = fc.record(
  {
    op: fc.constantFrom('add', 'remove', 'replace', 'move', 'copy', 'test', '_get'),
    path,
    from: path,
    value: fc.oneof(fc.string(), fc.jsonValue({ maxDepth: 2 })),
  },
  { requiredKeys: ['op'] },
);

const PARSERS = {
  '.tql': [
    texts('@table:~@meaning[1]:~#document[+0]:~#conversation[1]:~$diff(0,1):~\n~\n|~|~---~index~1~&#~99999999;~\\', [
      '@table:\n| index | amount | place |\n|---|---|---|\n| 1 | 12.50 | north &#124; south |\n',
      '#conversation[2]:\n#document[+0]:\n@table[1]:\n| a |\n| 1 |\n$diff(0,1):\n#document[+1]:\n@table:\n| a |\n',
    ]),
    tql.parseTqlConversationFromString,
  ],
  CSV: [
    texts(',~;~\t~"~""~\n~\r~sep=~1~1.5~a~#~\uFEFF~03/04/2021~%', ['id,day,note\n1,03/04/2021,"a, ""b"""\n2,,5%\n']),
    documentOf,
  ],
  formulas: [
    texts(FORMULA, [
      'COUNT(DISTINCT b) / 1000',
      "ROUND(AVG(a), 2) WHERE b LIKE 'x%' BY b, YEAR(a)",
      ...CONDITIONS.map((condition) => `SUM(a WHERE ${condition})`),
    ]),
    (text) => parseFormula(text, ['a', 'b']),
  ],
  questions: [
    texts(QUESTION, [
      'Total paid revenue in the North since March 2024',
      'How many orders have between 2 and 4 units, by region?',
      'Average revenue of products containing "get" in the last 3 months',
    ]),
    (text) => inWords(ORDERS, text),
  ],
  conditions: [texts(FORMULA, CONDITIONS), (text) => [...rowsWhere(versionOf(document), text, 'UTC', () => {})]],
  references: [
    texts('s.csv~@~table~#document[~$diff(~[~]~0~,~)~.~"', [
      's.csv#document[2].@meaning[amount].definition',
      's$diff(0,1).@table["7"]',
    ]),
    tql.parseReference,
  ],
  patches: [fc.array(operation, { minLength: 1, maxLength: 2 }), (patch) => tql.applyTqlPatch(document, patch)],
};

function isAccepted(parse, input) {
  try {
    expect(parse(input)).not.toBeUndefined();
    return true;
  } catch (error) {
    if (error instanceof tql.TqlError) return false;
    throw error;
  }
}

test.each(Object.keys(PARSERS))('%s: any input gives a result or a typed error, and both are common', (name) => {
  const [inputs, parse] = PARSERS[name];
  // A question is linked, parsed and computed, which takes far longer than the others.
  const numRuns = (name === 'questions' ? 2 : 10) * fc.readConfigureGlobal().numRuns;
  let accepted = 0;
  fc.assert(
    fc.property(inputs, (input) => {
      accepted += Number(isAccepted(parse, input));
    }),
    { numRuns },
  );
  expect(accepted / numRuns).toBeGreaterThan(0.02);
  expect(accepted / numRuns).toBeLessThan(0.98);
});
