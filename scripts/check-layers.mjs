// Fails if the source breaks a rule of docs/architecture.md about what may import or use what.
import fs from 'node:fs';
import { join, posix } from 'node:path';

const LAYERS = ['tql', 'store', 'sync', 'tui', 'cli'];
const FRONT_ENDS = /^(tui|cli)\//;

/** Imports that are refused: from a file that matches `from`, of one that matches `to` and not `unless`. */
const REFUSED_IMPORTS = [
  { from: /^tql\//, to: /^node:/, reason: 'and must run in a browser' },
  {
    from: /^tql\/values\//,
    to: /^tql\//,
    unless: /^tql\/(values\/|errors\.ts)/,
    reason: 'and may import only errors.ts',
  },
  { from: /^store\/history\//, to: /^store\/working\//, reason: 'and must know no working file' },
  { from: /^(?!store\/edit\/)/, to: /^store\/git\/ref-writer\.ts/, reason: 'but only store/edit moves refs' },
  { from: FRONT_ENDS, to: /^(store|sync)\//, unless: /^\w+\/operations\//, reason: 'which is no operation' },
];

/** Code that is refused in the files that match `within`. */
const REFUSED_USES = [
  {
    within: /^(tql|store|sync)\//,
    code: /\bprocess\.(exit|stdout|stderr|argv)\b|\bconsole\./,
    reason: 'which it must be given instead',
  },
  {
    within: /^(?!store\/disk\/system\.ts)(tql|store|sync)\//,
    code: /\bprocess\.env\b/,
    reason: 'which it must be given instead',
  },
  {
    within: /^(?!store\/disk\/system\.ts)(tql|store|sync)\//,
    code: /\bprocess\.platform\b|\brealpathSync\b|(?<!\.)\bhostname\(/,
    reason: 'which only store/disk/system.ts may ask',
  },
  { within: FRONT_ENDS, code: /\bgitdir\b|\.(objects|refs|settings)\b/, reason: 'which is inside the store' },
];

/** Every import counts, those of types and those made on demand too. Ours are given as paths from the root. */
function importsOf(file, source) {
  const paths = Array.from(source.matchAll(/(?:\bfrom|\bimport\(?)\s*(['"])([^'"\n]+)\1/g), ([, , path]) => path);
  return paths.map((path) => (path.startsWith('.') ? posix.join(posix.dirname(file), path) : path));
}

/** The library's entry point lies in no layer, and may import them all. */
function layerOf(path) {
  if (path === 'index.ts') return LAYERS.indexOf('sync') + 0.5;
  return LAYERS.indexOf(path.split('/')[0]);
}

function faultsIn(file, source) {
  const imports = importsOf(file, source).flatMap((path) => {
    const broken = REFUSED_IMPORTS.find(
      ({ from, to, unless }) => from.test(file) && to.test(path) && !unless?.test(path),
    );
    if (layerOf(path) > layerOf(file)) return `${file} imports ${path}, from a later layer`;
    if (FRONT_ENDS.test(file) && path === 'index.ts') return `${file} imports ${path}, which loads every operation`;
    return broken ? `${file} imports ${path}, ${broken.reason}` : [];
  });
  const uses = REFUSED_USES.flatMap(({ within, code, reason }) => {
    const [used] = (within.test(file) && code.exec(source)) || [];
    return used ? `${file} uses ${used}, ${reason}` : [];
  });
  return [...imports, ...uses];
}

/** The folder of a file within its layer. A file that lies directly in its layer stands for itself. */
function folderOf(file) {
  return file.split('/').slice(0, 2).join('/');
}

/** A circle for each link that leads back to a node which is still being visited. */
function circlesIn(links) {
  const next = new Map();
  for (const [from, to] of links) if (from !== to) next.set(from, (next.get(from) ?? new Set()).add(to));
  const finished = new Set();
  const visit = (node, path) => {
    if (path.includes(node)) return [[...path.slice(path.indexOf(node)), node]];
    if (finished.has(node)) return [];
    const circles = [...(next.get(node) ?? [])].flatMap((target) => visit(target, [...path, node]));
    finished.add(node);
    return circles;
  };
  return [...next.keys()].flatMap((node) => visit(node, []));
}

const root = process.argv[2] ?? 'src';
const sources = new Map(
  fs
    .readdirSync(root, { recursive: true })
    .filter((file) => /\.tsx?$/.test(file))
    .sort()
    .map((file) => [file.replaceAll('\\', '/'), fs.readFileSync(join(root, file), 'utf8')]),
);
const links = [...sources].flatMap(([file, source]) =>
  importsOf(file, source).flatMap((path) => (sources.has(path) ? [[file, path]] : [])),
);
const faults = [
  ...[...sources].flatMap(([file, source]) => faultsIn(file, source)),
  ...circlesIn(links.map((link) => link.map(folderOf))).map((circle) => `a circle of folders: ${circle.join(' → ')}`),
  ...circlesIn(links).map((circle) => `a circle of files: ${circle.join(' → ')}`),
];
console.log(faults.length > 0 ? faults.join('\n') : `${sources.size} files keep to their layers, in no circle`);
process.exitCode = faults.length > 0 ? 1 : 0;
