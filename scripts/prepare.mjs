// npm runs this after `npm ci`, before `npm pack`, and when installing from a git URL. A global install from git
// comes without the build tools (npm/cli#8440), so they are fetched here if they are absent.
import { execSync } from 'node:child_process';
import fs from 'node:fs';

if (!fs.existsSync('node_modules/esbuild')) {
  execSync('npm install --global=false --prefix . --include=dev --ignore-scripts --no-save', { stdio: 'inherit' });
}
await import('./build.mjs');
