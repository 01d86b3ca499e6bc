// Compiles the library with tsc, and bundles the command line, whose start-up time is most of a small command's cost.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { Script } from 'node:vm';
import { build } from 'esbuild';

const { dependencies, optionalDependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));

/** Most commands need these, and loading them from their packages takes longer than the command itself. */
const BUNDLED = ['isomorphic-git', 'big.js', 'commander', 'diff', 'fastest-levenshtein', 'valibot'];

const STAND_INS = {
  // The UI is a bundle of its own, because ink can be loaded only as an ES module. `launch.ts` supplies `importUi`.
  ui: 'export const runUi = async (options) => (await importUi()).runUi(options);',
  // Node's own zlib is faster than pako, which is then loaded only to index a fetched pack.
  pako: `import { deflateSync, inflateSync } from 'node:zlib';
    export default { deflate: deflateSync, inflate: inflateSync, get Inflate() { return require('pako').Inflate; } };`,
};

const routes = {
  name: 'routes',
  setup({ onResolve, onLoad }) {
    const standIn = (path, applies) => (request) => (applies(request) ? { path, namespace: 'stand-in' } : undefined);
    onResolve(
      { filter: /tui\/run\.tsx$/ },
      standIn('ui', ({ kind }) => kind === 'dynamic-import'),
    );
    onResolve(
      { filter: /^pako$/ },
      standIn('pako', ({ namespace }) => namespace === 'file'),
    );
    onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => ({
      contents: STAND_INS[path],
      resolveDir: 'node_modules/isomorphic-git',
    }));
    // Only isomorphic-git's ES build lets its unused commands be left out.
    onResolve({ filter: /^isomorphic-git$/ }, () => ({
      path: fs.realpathSync('node_modules/isomorphic-git/index.js'),
    }));
  },
};

function bundle(entry, output, { define, ...options }) {
  return build({
    entryPoints: [`src/${entry}`],
    outfile: `dist/cli/${output}`,
    bundle: true,
    platform: 'node',
    target: 'node20',
    logLevel: 'warning',
    external: Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => !BUNDLED.includes(name)),
    plugins: [routes],
    // Given CompressionStream, isomorphic-git loads Node's whole fetch stack to deflate a commit.
    define: { CompressionStream: 'undefined', ...define },
    ...options,
  });
}

/** The licences of the packages whose code is in the bundles. */
function notices(metafiles) {
  const inputs = metafiles.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(inputs.flatMap((path) => path.match(/.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(fs.readFileSync(`${folder}/package.json`, 'utf8'));
    const file = fs.readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `## ${name}\n\n${file ? fs.readFileSync(`${folder}/${file}`, 'utf8') : license}\n`;
  });
}

fs.rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
const { codeCacheName } = await import('../dist/cli/code-cache.js');
for (const folder of ['dist/cli', 'dist/tui']) fs.rmSync(folder, { recursive: true });

const bundles = await Promise.all([
  // In CommonJS a package is loaded when the command that needs it is, and not at start-up.
  bundle('cli/main.ts', 'program.js', {
    format: 'cjs',
    minifyWhitespace: true,
    metafile: true,
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': '__filename' },
    banner: { js: '(function (require, __filename, importUi) {' },
    footer: { js: '})' },
  }),
  bundle('tui/run.tsx', 'ui.js', {
    format: 'esm',
    metafile: true,
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
  }),
]);
await bundle('cli/launch.ts', 'main.cjs', { format: 'cjs' });
fs.writeFileSync(
  `dist/cli/${codeCacheName()}`,
  new Script(fs.readFileSync('dist/cli/program.js', 'utf8')).createCachedData(),
);
fs.writeFileSync('dist/cli/NOTICES.md', notices(bundles.map(({ metafile }) => metafile)).join('\n'));
fs.chmodSync('dist/cli/main.cjs', 0o755);
