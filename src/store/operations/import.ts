import { basename, dirname, join, resolve } from 'node:path';
import { parseDocument } from 'yaml';
import { isRecord } from '../../tql/collections.ts';
import { messageOf, TqlError, within } from '../../tql/errors.ts';
import { readDbt } from '../../tql/interop/dbt.ts';
import { readFrictionless } from '../../tql/interop/frictionless.ts';
import { chooseResource, notesFrom, type Resource } from '../../tql/interop/resource.ts';
import { IMPORT_PREFIX } from '../../tql/model/authorship.ts';
import type { MergeResult } from '../edit/integrate.ts';
import type { Decoding } from '../table/decode.ts';
import { readTextFile, warningsOf } from '../working/text-file.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace } from './change.ts';
import { docBlocksNear } from './doc-blocks.ts';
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

/** JSON is YAML too, so one parser reads both. */
function readStructured(path: string, decoding: Decoding): unknown {
  const document = parseDocument(readTextFile(path, 'invalid_import', decoding), { merge: true });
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

function readResources(workspace: Workspace, file: string): Resource[] {
  const path = resolve(workspace.options.dir, file);
  const value = readStructured(path, warningsOf(workspace, file));
  const docBlock = docBlocksNear(workspace, path);
  const loadSchema = (relative: string): unknown => {
    if (/^(\w+:|\/)|\.\./.test(relative))
      throw new TqlError(
        'invalid_import',
        `the schema ${relative} lies outside the package`,
        'save it beside the package, and import that file',
      );
    return within(relative, () => readStructured(join(dirname(path), relative), warningsOf(workspace, relative)));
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
  const resources = within(file, () => readResources(workspace, file));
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
