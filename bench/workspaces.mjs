import fs from 'node:fs';
import { join } from 'node:path';
import { define, openWorkspace } from '../dist/index.js';
import { writeTable } from './data.mjs';
import { ENV, folder, scratch, tql } from './measure.mjs';

/** A workspace with one trace, `t.csv`. It is built once, and shared between the suites. */
export async function workspaceOf(rows, documents = 1) {
  const name = `rows-${rows}-documents-${documents}`;
  if (fs.existsSync(join(scratch, name))) return join(scratch, name);
  const dir = folder(name);
  writeTable(join(dir, 't.csv'), rows);
  tql(dir, 'init');
  tql(dir, 'commit', 't.csv');
  const workspace = openWorkspace({ dir, author: ENV.TQLSTORE_AUTHOR });
  for (let document = 1; document < documents; document++)
    await define(workspace, { column: 'purpose', definition: `Version ${document}` });
  if (documents > 1) tql(dir, 'gc');
  return dir;
}
