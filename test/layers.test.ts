import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, Sandbox } from './support/sandbox.ts';

function checkLayers(files) {
  const box = new Sandbox();
  box.write(files);
  const { status, stdout } = spawnSync(process.execPath, [join(ROOT, 'scripts/check-layers.mjs'), box.dir], {
    encoding: 'utf8',
  });
  return { status, lines: stdout.trim().split('\n') };
}

test.each([
  ['an import from a later layer', { 'tql/a.ts': "import '../store/b.ts';" }, 'from a later layer'],
  ['Node in the pure core', { 'tql/a.ts': "import fs from 'node:fs';" }, 'must run in a browser'],
  ['values that know the model', { 'tql/values/a.ts': "import '../model/b.ts';" }, 'may import only errors.ts'],
  ['a second place that asks the system', { 'sync/a.ts': 'process.platform;' }, 'only store/disk/system.ts'],
  ['a store that exits', { 'store/a.ts': 'process.exit();' }, 'uses process.exit'],
  ['history that knows working files', { 'store/history/a.ts': "import '../working/b.ts';" }, 'no working file'],
  [
    'a ref that is moved outside a transaction',
    { 'sync/operations/a.ts': "import '../../store/git/ref-writer.ts';" },
    'only store/edit moves refs',
  ],
  ['a command that imports the inside of the store', { 'cli/a.ts': "import '../store/git/b.ts';" }, 'is no operation'],
  [
    'a screen that imports a type from there',
    { 'tui/a.tsx': "import type { B } from '../store/working/b.ts';" },
    'is no operation',
  ],
  ['an import on demand from there', { 'cli/mcp/a.ts': "await import('../../sync/remote/b.ts');" }, 'is no operation'],
  ['a command that reaches in through a workspace', { 'cli/a.ts': 'cli.workspace.refs.list();' }, 'inside the store'],
  ['a command that loads the whole library', { 'cli/a.ts': "import '../index.ts';" }, 'loads every operation'],
  [
    'a circle of files within a folder',
    { 'tql/x/a.ts': "import './b.ts';", 'tql/x/b.ts': "import './c.ts';", 'tql/x/c.ts': "export * from './a.ts';" },
    'a circle of files: tql/x/a.ts → tql/x/b.ts → tql/x/c.ts → tql/x/a.ts',
  ],
  [
    'a circle of folders whose files form none',
    { 'tql/x/a.ts': "import '../y/b.ts';", 'tql/y/b.ts': "import '../x/c.ts';", 'tql/x/c.ts': '' },
    'a circle of folders: tql/x → tql/y → tql/x',
  ],
])('the check of layers refuses %s', (_, files, fault) => {
  expect(checkLayers(files)).toEqual({ status: 1, lines: [expect.stringContaining(fault)] });
});

test('it passes front ends that use operations and the core, and two paths to one file', () => {
  const files = {
    'cli/a.ts': "import '../store/operations/b.ts';\nimport '../tql/x/c.ts';",
    'store/operations/b.ts': "import '../../tql/x/c.ts';",
    'tql/x/c.ts': '',
  };
  expect(checkLayers(files)).toEqual({ status: 0, lines: ['3 files keep to their layers, in no circle'] });
});
