// The long run: the property tests from a fresh seed, and then a check that each parser's time is linear in its input.
import { spawnSync } from 'node:child_process';
import { findPeriods } from '../dist/tql/english/periods.js';
import { parseFormula } from '../dist/tql/formula/parse.js';
import * as tql from '../dist/tql/index.js';

const { FUZZ_SEED = String(Date.now() % 1e9), FUZZ_RUNS = '5000', FUZZ_SIMULATIONS = '40' } = process.env;
console.log(`FUZZ_SEED=${FUZZ_SEED}`);
const tests = ['test/tql', 'test/sync/simulation.test.ts', '--testTimeout=0'];
const { status } = spawnSync('npx', ['vitest', 'run', ...tests], {
  stdio: 'inherit',
  env: { ...process.env, FUZZ_SEED, FUZZ_RUNS, FUZZ_SIMULATIONS },
});

const document = tql.generateTqlDocument({ source: { format: 'csv', data: tql.parseCsvString('a\n1\n') } });

/** For each parser: how it is called, and the starts and repeated pieces that make backtracking or rescanning likely. */
const SHAPES = {
  '.tql': [
    tql.parseTqlConversationFromString,
    ['@table:\n|a|\n', '@table:\n|a|\n|'],
    ['|1|\n', '|', '\\', '&#', ' ', '-'],
  ],
  CSV: [tql.parseCsvString, ['', 'a,b\n', 'a,b\n"'], ['1,2\n', '""', '"a",', ' ', '\r', '1', 'a\n']],
  formulas: [
    (text) => parseFormula(text, ['a']),
    ['SUM(', 'SUM(a WHERE '],
    ['a+', '(', "''", '1', 'a=1 OR ', 'NOT ', ' '],
  ],
  // A question is refused past its limit, so its splitting and its periods are timed by themselves.
  questions: [findPeriods, ['', '"', "'"], ['a', '1,', ' ', " 'a", '-', 'a-', '1.', 'since ']],
  references: [tql.parseReference, ['', 's@table['], ['@', 'a', '].', '"', '@a', '#document[']],
  patches: [
    (text) =>
      tql.applyTqlPatch(
        document,
        Array.from(text.slice(0, text.length / 20), () => ({ op: 'add', path: '/context/rows/-', value: {} })),
      ),
    [''],
    ['x'],
  ],
};

function milliseconds(parse, text) {
  const times = [0, 1, 2].map(() => {
    const started = performance.now();
    try {
      parse(text);
    } catch (error) {
      if (!(error instanceof tql.TqlError)) throw error;
    }
    return performance.now() - started;
  });
  return Math.min(...times);
}

let slow = 0;
for (const [name, [parse, starts, pieces]] of Object.entries(SHAPES)) {
  for (const [start, piece] of starts.flatMap((first) => pieces.map((repeated) => [first, repeated]))) {
    const [small, large] = [10_000, 80_000].map((size) =>
      milliseconds(parse, start + piece.repeat(size / piece.length)),
    );
    // Eight times the input: a linear parser takes about 8 times as long, a quadratic one 64.
    if (large < 50 || large < 25 * small) continue;
    slow++;
    console.log(
      `${name}: ${JSON.stringify(start)} then ${JSON.stringify(piece)} repeated takes ${small.toFixed(0)} ms, and ${large.toFixed(0)} ms at 8 times the size`,
    );
  }
}
console.log(slow === 0 ? 'every parser is linear on these inputs' : `${slow} inputs are not parsed in linear time`);
process.exitCode = status || Number(slow > 0);
