import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { parseDocument } from 'yaml';
import { isRecord } from '../../tql/collections.ts';
import { messageOf, TqlError, within } from '../../tql/errors.ts';
import { readDbt, readDocBlocks } from '../../tql/interop/dbt.ts';
import { readFrictionless } from '../../tql/interop/frictionless.ts';
import { chooseResource, notesFrom, type Resource } from '../../tql/interop/resource.ts';
import { IMPORT_PREFIX } from '../../tql/model/authorship.ts';
import type { MergeResult } from '../edit/integrate.ts';
import { readTextFile } from '../working/file.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace } from './change.ts';
import { recordForeignNotes } from './merge.ts';

export interface ImportOptions extends ChangeOptions {
  /** A Data Package, a Table Schema or a dbt `schema.yml`, as JSON or YAML. */
  file: string;
  /** The resource or model to take. Without it, the one that has the table's name or its columns. */
  resource?: string;
}

export interface ImportResult extends MergeResult {
  resource: string;
  matched: string[];
  /** Columns that only the file has, and that only the table has. */
  unmatchedFields: string[];
  unmatchedColumns: string[];
}

const DEEPEST_DOCS = 6;

/** JSON is YAML too, so one parser reads both. */
function readStructured(path: string): unknown {
  const document = parseDocument(readTextFile(path), { merge: true });
  const [fault] = document.errors;
  if (fault)
    throw new TqlError(
      'invalid_import',
      `line ${fault.linePos?.[0].line ?? 1}: ${fault.message.replace(/ at line.*/s, '')}`,
      'mend the JSON or YAML',
    );
  try {
    return document.toJS();
  } catch (error) {
    throw new TqlError('invalid_import', messageOf(error), 'mend the YAML aliases');
  }
}

function markdownFiles(folder: string, depth = 0): string[] {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.isFile()) return entry.name.endsWith('.md') ? join(folder, entry.name) : [];
    const isSource =
      entry.isDirectory() && depth < DEEPEST_DOCS && !/^(\..*|node_modules|target|logs)$/.test(entry.name);
    return isSource ? markdownFiles(join(folder, entry.name), depth + 1) : [];
  });
}

/** Doc blocks can be anywhere in a dbt project. Without a project file, the `models` folder stands for it. */
function docsFolder(path: string): string {
  let models: string | undefined;
  for (let folder = dirname(path); folder !== dirname(folder); folder = dirname(folder)) {
    if (fs.existsSync(join(folder, 'dbt_project.yml'))) return folder;
    if (basename(folder) === 'models') models ??= folder;
  }
  return models ?? dirname(path);
}

function readResources(workspace: Workspace, path: string): Resource[] {
  const value = readStructured(path);
  let blocks: Map<string, string> | undefined;
  const docBlock = (name: string): string => {
    blocks ??= new Map(markdownFiles(docsFolder(path)).flatMap((file) => readDocBlocks(fs.readFileSync(file, 'utf8'))));
    if (!blocks.has(name))
      workspace.notify(
        'warning',
        undefined,
        `the doc block ${name} is in no Markdown file near ${basename(path)}, so it was left out`,
      );
    return blocks.get(name) ?? '';
  };
  const loadSchema = (relative: string): unknown => {
    if (/^(\w+:|\/)|\.\./.test(relative))
      throw new TqlError(
        'invalid_import',
        `the schema ${relative} lies outside the package`,
        'save it beside the package, and import that file',
      );
    return readStructured(join(dirname(path), relative));
  };
  const resources = isRecord(value) ? [...readFrictionless(value, loadSchema), ...readDbt(value, docBlock)] : [];
  if (resources.length === 0)
    throw new TqlError(
      'invalid_import',
      'it describes no table',
      'give a Data Package, a Table Schema or a dbt schema.yml',
    );
  return resources;
}

/**
 * Brings in column descriptions and constraints. Where one disagrees with a person's note, a conflict is recorded.
 *
 * @example
 * const { unmatchedColumns } = await importNotes(workspace, { trace: 'orders', file: 'models/schema.yml' });
 */
export async function importNotes(workspace: Workspace, options: ImportOptions): Promise<ImportResult> {
  const { file } = options;
  const resources = within(file, () => readResources(workspace, resolve(workspace.options.dir, file)));
  const source = IMPORT_PREFIX + basename(file);
  const { value } = await changeTrace(workspace, options, async (edit) => {
    const { columns, notes: own } = edit.snapshot;
    const resource = within(file, () => chooseResource(resources, edit.state.name, columns, options.resource));
    const { notes, ...matches } = notesFrom(resource, columns, own, source);
    const merged = await recordForeignNotes(
      edit,
      notes,
      source,
      options.message ?? `import ${resource.name} from ${basename(file)}`,
    );
    return { ...merged, resource: resource.name, ...matches };
  });
  return value;
}
