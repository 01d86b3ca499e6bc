#!/usr/bin/env node
// The installed binary. It runs the bundled program from V8's code cache, which saves parsing it at every start.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { codeCacheName } from './code-cache.ts';

const filename = join(__dirname, 'program.js');
const cache = join(__dirname, codeCacheName());
const script = new Script(fs.readFileSync(filename, 'utf8'), {
  filename,
  cachedData: fs.existsSync(cache) ? fs.readFileSync(cache) : undefined,
});
script.runInThisContext()(
  createRequire(filename),
  filename,
  () => import(pathToFileURL(join(__dirname, 'ui.js')).href),
);
