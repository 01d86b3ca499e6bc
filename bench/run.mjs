// Prints the tables of docs/performance.md. `npm run bench -- tables ui` runs only those suites.
import { cpus } from 'node:os';

const SUITES = ['tables', 'rewrites', 'sql', 'sources', 'notes', 'watcher', 'ui', 'huge'];
const wanted = process.argv.length > 2 ? process.argv.slice(2) : SUITES;
if (!wanted.every((name) => SUITES.includes(name))) throw new Error(`the suites are ${SUITES.join(', ')}`);

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}`);
for (const name of wanted) {
  console.log(`\n| ${name} | Measured | Target | |\n|---|---|---|---|`);
  await (await import(`./suites/${name}.mjs`)).default();
}
