// Compiles the library with tsc, and bundles the command line, which then loads a few files in place of a hundred.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { build } from 'esbuild';

const { dependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));

/** Every command that writes needs these, and loading them whole takes longer than the command itself. */
const BUNDLED = ['isomorphic-git', 'commander', 'diff', 'fastest-levenshtein'];

fs.rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
for (const folder of ['dist/cli', 'dist/tui']) fs.rmSync(folder, { recursive: true });
await build({
  entryPoints: ['src/cli/main.ts'],
  outdir: 'dist/cli',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  logLevel: 'warning',
});
fs.chmodSync('dist/cli/main.js', 0o755);
