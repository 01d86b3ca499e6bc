import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { memoised } from '../../src/tql/collections.ts';
import { unlessRefused } from '../../src/tql/errors.ts';
import { ROOT } from '../support/sandbox.ts';
import { documentOf } from '../support/tables.ts';
import { inWords } from '../support/words.ts';

const QUESTIONS = join(ROOT, '../shared/data/questions');
const MOST_ANSWERS = 4;

/** The same whatever the order of rows and cells, to six digits, and without groups that have nothing in them. */
function fingerprint(result) {
  const text = (value) =>
    String(value ?? '')
      .trim()
      .toLowerCase();
  const cell = (value) =>
    text(value) && Number.isFinite(Number(value)) ? String(Number(Number(value).toPrecision(6))) : text(value);
  const rows = (Array.isArray(result) ? result : [[result]]).map((row) => row.map(cell));
  const filled = rows.filter((row) => row.length === 1 || !['0', ''].includes(row.at(-1)));
  return JSON.stringify(filled.map((row) => row.sort().join('\t')).sort());
}

test.skipIf(!fs.existsSync(QUESTIONS))('questions that people wrote score as docs/asking.md says', () => {
  const documentIn = memoised((table) => documentOf(fs.readFileSync(join(QUESTIONS, 'tables', table), 'utf8')));
  const scores = {};
  for (const { source, table, question, gold, class: shape } of JSON.parse(
    fs.readFileSync(join(QUESTIONS, 'questions.json')),
  )) {
    const values = unlessRefused(() => inWords(documentIn(table), question, { trace: table }).values) ?? [];
    const hasGold = values.map(fingerprint).includes(fingerprint(gold));
    scores[source] ??= { questions: 0, aggregates: 0, right: 0, wrong: 0 };
    scores[source].questions++;
    scores[source].aggregates += Number(shape !== 'other');
    scores[source].right += Number(shape !== 'other' && hasGold && values.length <= MOST_ANSWERS);
    scores[source].wrong += Number(values.length > 0 && !hasGold);
  }
  expect(scores).toMatchInlineSnapshot(`
    {
      "databench": {
        "aggregates": 42,
        "questions": 65,
        "right": 15,
        "wrong": 0,
      },
      "kaggledbqa": {
        "aggregates": 8,
        "questions": 22,
        "right": 5,
        "wrong": 0,
      },
      "nlv": {
        "aggregates": 35,
        "questions": 35,
        "right": 28,
        "wrong": 0,
      },
      "spider": {
        "aggregates": 167,
        "questions": 208,
        "right": 141,
        "wrong": 0,
      },
    }
  `);
});
