import fs from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { TqlError, within } from '../../tql/errors.ts';
import { readDocBlocks } from '../../tql/interop/dbt.ts';
import { QUIETLY, readTextFile, warningsOf } from '../working/text-file.ts';
import type { Workspace } from '../workspace.ts';

const DEEPEST_DOCS = 6;

function markdownFiles(folder: string, depth = 0): string[] {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.isFile()) return entry.name.endsWith('.md') ? join(folder, entry.name) : [];
    const isSource =
      entry.isDirectory() && depth < DEEPEST_DOCS && !/^(\..*|node_modules|target|logs)$/.test(entry.name);
    return isSource ? markdownFiles(join(folder, entry.name), depth + 1) : [];
  });
}

export const PROJECT_FILE = 'dbt_project.yml';

/** The dbt project that a file belongs to. Without a project file, the `models` folder stands for it. */
export function projectFolder(path: string): string {
  let models: string | undefined;
  for (let folder = dirname(path); folder !== dirname(folder); folder = dirname(folder)) {
    if (fs.existsSync(join(folder, PROJECT_FILE))) return folder;
    if (basename(folder) === 'models') models ??= folder;
  }
  return models ?? dirname(path);
}

/** A project has many Markdown files, and what is amiss with one matters only once a block of it is used. */
function blockNames(file: string): string[] {
  const namesIn = (text: string): string[] => readDocBlocks(text).map(([name]) => name);
  try {
    return namesIn(readTextFile(file, 'invalid_import', QUIETLY));
  } catch (error) {
    if (!(error instanceof TqlError)) throw error;
    return namesIn(fs.readFileSync(file, 'latin1'));
  }
}

/** Looks up the doc blocks of the dbt project that a file belongs to. No file is read until one is asked for. */
export function docBlocksNear(workspace: Workspace, path: string): (name: string) => string {
  let homes: Map<string, string> | undefined;
  const opened = new Map<string, Map<string, string>>();
  const blocksIn = (file: string): Map<string, string> => {
    const shown = relative(workspace.options.dir, file);
    return new Map(
      readDocBlocks(within(shown, () => readTextFile(file, 'invalid_import', warningsOf(workspace, shown)))),
    );
  };
  return (name) => {
    homes ??= new Map(
      markdownFiles(projectFolder(path)).flatMap((file) => blockNames(file).map((block) => [block, file])),
    );
    const file = homes.get(name);
    if (file === undefined) {
      const message = `the doc block ${name} is in no Markdown file near ${basename(path)}, so it was left out`;
      workspace.notify('warning', undefined, message);
      return '';
    }
    if (!opened.has(file)) opened.set(file, blocksIn(file));
    return opened.get(file)?.get(name) ?? '';
  };
}
