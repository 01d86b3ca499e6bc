#!/usr/bin/env node
// The installed binary. It runs the bundled program from V8's code cache, which saves parsing it at every start.
// V8 refuses a cache that another version of Node made, and then compiles the source as usual.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

const filename = join(__dirname, 'program.js');
const script = new Script(fs.readFileSync(filename, 'utf8'), {
  filename,
  cachedData: fs.readFileSync(join(__dirname, 'program.cache')),
});
script.runInThisContext()(
  createRequire(filename),
  filename,
  () => import(pathToFileURL(join(__dirname, 'ui.js')).href),
);
