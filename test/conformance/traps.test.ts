import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { ROOT, sandbox } from '../support/sandbox.ts';

const TRAPS = join(ROOT, '../shared/data/traps');

/** Kinds of trap that a question of another type also brings to light. */
const ALSO = {
  censored_value: ['sentinel'],
  sentinel: ['censored_value'],
  mixed_units: ['currency', 'unit_scale'],
  currency: ['mixed_units'],
  duplicate_rows: ['total_row'],
  total_row: ['duplicate_rows'],
};

const SETTLES = {
  identifier_as_number: ({ dataType, format }) => /string|enum/.test(dataType) || format.includes('identifier'),
  date_order: ({ dataType, format }) => dataType.startsWith('date') && !format.includes(' or '),
  number_format: ({ dataType, format }) => /integer|decimal/.test(dataType) && !format.includes(' or '),
  sentinel: ({ format }) => format.includes('missing'),
};

function isNoticed({ kind, columns }, questions, structure) {
  const isAbout = (name) => columns.some((column) => column.trim() === name.trim());
  const asked = questions.filter(({ type }) => type === kind || ALSO[kind]?.includes(type));
  if (kind === 'total_row' || kind === 'duplicate_rows') return asked.length > 0;
  return (
    asked.some((one) => one.columns.some(isAbout)) ||
    structure.some((row) => isAbout(row.column) && SETTLES[kind]?.(row))
  );
}

/** Within half a percent, among at most eight answers. */
function offersRight({ answers }, { right, naive }) {
  const figures = answers.flatMap(({ value, rows }) => rows?.map((row) => row.at(-1)) ?? [value]);
  const margin = Math.min(Math.abs(right) * 0.005, Math.abs(naive - right) / 2);
  return answers.length <= 8 && figures.some((figure) => figure !== null && Math.abs(figure - right) <= margin);
}

async function score(box, [trace, { traps }]) {
  const shown = traps.filter(({ evidence }) => evidence === 'file');
  const questions = await tql.questions(box.workspace, { trace });
  const structure = await box.get(`${trace}@structure`);
  const kinds = (some) => new Set(some.map(({ kind }) => kind)).size;
  const results = [];
  for (const { check } of shown.filter((trap) => trap.check)) {
    const result = await tql.ask(box.workspace, { trace, question: 'check', formula: check.formula, dryRun: true });
    results.push(offersRight(result, check) ? 'offered' : result.certain ? 'wrong' : 'doubted');
  }
  const having = (outcome) => results.filter((result) => result === outcome).length;
  const noticed = kinds(shown.filter((trap) => isNoticed(trap, questions, structure)));
  return [noticed, kinds(shown), having('offered'), having('wrong'), results.length];
}

test('the figures of docs/disambiguation.md on published files', async ({ skip }) => {
  skip(!fs.existsSync(TRAPS), 'the public data is not in ../shared/data');
  const files = Object.entries(JSON.parse(fs.readFileSync(join(TRAPS, 'expected.json'), 'utf8')));
  const box = await sandbox(Object.fromEntries(files.map(([name]) => [name, fs.readFileSync(join(TRAPS, name))])));
  const totals = { inView: [0, 0, 0, 0, 0], heldOut: [0, 0, 0, 0, 0] };
  for (const [at, file] of files.entries()) {
    const total = at % 3 === 2 ? totals.heldOut : totals.inView;
    for (const [part, amount] of (await score(box, file)).entries()) total[part] += amount;
  }
  // Noticed, of how many traps; the right value offered, and a wrong one certain, of how many calculations.
  expect(totals).toEqual({ inView: [30, 30, 14, 0, 14], heldOut: [9, 15, 1, 2, 3] });
}, 120_000);
