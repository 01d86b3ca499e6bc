import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import * as library from '../dist/index.js';
import * as core from '../dist/tql/index.js';
import { ROOT, sandbox, temporaryFolder } from './support/sandbox.ts';
import { needTool } from './support/tools.ts';

// These names are a promise to users' programs. Add to them with care, and never take one away.
const CORE = `TqlError applyChangesToConversation applyTqlPatch deleteRowInMemory diffTqlDocuments generateTqlDocument
  generateTqlFromConversation getDocuments getLastDocument insertRowInMemory parseCsvString parseReference
  parseTqlConversationFromString updateRowInMemory deleteRowsInMemory diffConversationStep formatDiffAsJson
  formatDiffAsMarkdown generateTql generateTqlFromJson getDocumentCount insertRowsInMemory parseTqlDocumentFromString`.split(
  /\s+/,
);
const OPERATIONS =
  `addRemote answer apply ask blame branches check clone commit configure conflicts createBranch define diff
  diffPatch exportTrace fetch gc get importNotes initWorkspace insert list listRemotes log memoryAdopt memoryConflicts
  memoryDistinct memoryPublish memorySearch memorySuggest merge mergeFrom move openWorkspace pull push questions readCsv
  remove removeRemote rename repair resolve restore revert set show status switchBranch sync untrack verify watch
  deleteBranch purge setRemote undeleteBranch audit auditPage deleteTerm term terms sql deleteRow deleteRows insertRow
  insertRows parseTql updateRow writeTql writeTqlJson heal`.split(/\s+/);

test('the exports are pinned', () => {
  expect(Object.keys(core).sort()).toEqual(CORE.toSorted());
  expect(Object.keys(library).sort()).toEqual([...CORE, ...OPERATIONS].sort());
});

test('each export has an example in its types', () => {
  const files = fs.readdirSync(join(ROOT, 'dist'), { recursive: true }).filter((file) => file.endsWith('.d.ts'));
  const types = files.map((file) => fs.readFileSync(join(ROOT, 'dist', file), 'utf8')).join('');
  const documented = Array.from(
    types.matchAll(/@example[^@]*?(?:@[^@]*?)*?\*\/\nexport declare \w+ (\w+)/g),
    ([, name]) => name,
  );
  expect(documented).toEqual(expect.arrayContaining(Object.keys(library)));
});

const CHROMIUM = process.env.CHROMIUM ?? 'chromium';

function renderInChromium(html) {
  const dir = temporaryFolder();
  fs.writeFileSync(join(dir, 'page.html'), html);
  const quiet = [
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  const flags = [
    '--headless',
    ...quiet,
    ...(process.getuid() === 0 ? ['--no-sandbox'] : []),
    `--user-data-dir=${dir}/profile`,
    '--dump-dom',
  ];
  return execFileSync(CHROMIUM, [...flags, `file://${dir}/page.html`], {
    encoding: 'utf8',
    stdio: 'pipe',
  });
}

test('tqlstore/tql runs in a browser', async (context) => {
  needTool(context, CHROMIUM);
  const contents = `import * as tql from 'tqlstore/tql';
    const doc = tql.generateTqlDocument({ source: { format: 'csv', data: tql.parseCsvString('id;sum\\n1;2,5\\n') } });
    const next = tql.applyTqlPatch(doc, [{ op: 'replace', path: '/meaning/rows/1/definition', value: 'Total' }]);
    document.title = [doc.structure.rows[1].format, tql.diffTqlDocuments(doc, next).length].join();`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    platform: 'browser',
    write: false,
  });
  expect(renderInChromium(`<meta charset="utf-8"><title></title><script>${outputFiles[0].text}</script>`)).toContain(
    '<title>decimal comma,1</title>',
  );
});

test("users' text stays text in the data dictionary", async (context) => {
  needTool(context, CHROMIUM);
  const attack = '<img src=x onerror="document.title=1">';
  const box = await sandbox({ 't.csv': `id,<u>v</u>\n${[1, 2, 3].map((id) => `${id},<u>cell</u>\n`).join('')}` });
  await library.define(box.workspace, { column: 'id', definition: attack, message: attack });
  const page = renderInChromium(box.cli('export', 't', '--format', 'html'));
  expect(page).toMatch(/&lt;img src=x.*<rect .*&lt;u&gt;cell/s);
  expect(page).not.toMatch(/<img|<u>|<script/);
});
