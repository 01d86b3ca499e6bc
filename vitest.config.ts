import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { SkipReporter } from './test/support/skip-reporter.ts';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    reporters: ['default', new SkipReporter()],
    // A worker mostly waits for the processes that it starts, so no core need be kept free for the runner.
    maxWorkers: availableParallelism(),
    // No test mocks a module, so the files in a worker share one warm copy of the source.
    isolate: false,
    // Most tests start real processes. The limit only catches a hang; speed is the benchmark's business.
    testTimeout: 240_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000, interval: 50 } },
  },
});
