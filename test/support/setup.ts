import fc from 'fast-check';

// Seeded and quick by default. `npm run fuzz` asks for many more runs from a fresh seed.
fc.configureGlobal({
  seed: Number(process.env.FUZZ_SEED ?? 20_241_105),
  numRuns: Number(process.env.FUZZ_RUNS ?? 150),
});
