import { groupBy } from '../../src/tql/collections.ts';

/** Lists the tests that skipped themselves, under their reasons. The default reporter only counts them. */
export class SkipReporter {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap(({ children }) => [...children.allTests('skipped')]);
    for (const [reason, tests] of groupBy(skipped, (test) => test.result().note)) {
      const names = tests.map(({ fullName }) => `  ${fullName}\n`).join('');
      if (reason) process.stdout.write(`Skipped, because ${reason}:\n${names}`);
    }
  }
}
