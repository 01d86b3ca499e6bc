// Fails if an import points down the list of layers, or a layer uses what it must be given instead.
import fs from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';

const LAYERS = ['tql', 'store', 'sync', 'tui', 'cli'];
const SILENT = ['tql', 'store', 'sync'];
const root = process.argv[2] ?? 'src';

function faultsIn(file) {
  const [layer] = file.split(sep);
  const source = fs.readFileSync(join(root, file), 'utf8');
  const imports = Array.from(source.matchAll(/(?:\bfrom|\bimport\(?)\s*'([^'\n]+)'/g), ([, path]) => path);
  const faults = imports.flatMap((path) => {
    if (layer === 'tql' && path.startsWith('node:')) return `imports ${path}, and must run in a browser`;
    const [target] = path.startsWith('.') ? relative(root, join(root, dirname(file), path)).split(sep) : [];
    return LAYERS.indexOf(target) > LAYERS.indexOf(layer) ? `imports ${path}, from a later layer` : [];
  });
  const [effect] = source.match(/\bprocess\.(env|exit|stdout|stderr|argv)\b|\bconsole\./) ?? [];
  return [...faults, ...(effect && SILENT.includes(layer) ? [`uses ${effect}`] : [])].map(
    (fault) => `${file} ${fault}`,
  );
}

const files = fs.readdirSync(root, { recursive: true }).filter((file) => /\.tsx?$/.test(file) && file.includes(sep));
const faults = files.flatMap(faultsIn);
console.log(faults.length > 0 ? faults.join('\n') : `${files.length} files keep to their layers`);
process.exitCode = faults.length > 0 ? 1 : 0;
