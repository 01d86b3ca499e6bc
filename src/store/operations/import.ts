import fs from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { parseDocument } from 'yaml';
import { isRecord, unique } from '../../tql/collections.ts';
import { refreshNotes } from '../../tql/compose/refresh.ts';
import { detectInNotes } from '../../tql/detect/detectors.ts';
import { messageOf, TqlError, within } from '../../tql/errors.ts';
import { readDbt } from '../../tql/interop/dbt.ts';
import { type Properties, projectSettings } from '../../tql/interop/dbt-tests.ts';
import { readFrictionless } from '../../tql/interop/frictionless.ts';
import { isOnSymbol, withStatedAnswers } from '../../tql/interop/import-answers.ts';
import { type ImportReport, planImport } from '../../tql/interop/import-plan.ts';
import { chooseResource, type Resource } from '../../tql/interop/resource.ts';
import { IMPORT_PREFIX } from '../../tql/model/authorship.ts';
import { cell, type Notes, sameRow } from '../../tql/model/facets.ts';
import { keyColumns } from '../../tql/model/key.ts';
import { byColumn } from '../../tql/model/rows.ts';
import type { TableProfile } from '../../tql/profile/profile.ts';
import { violations } from '../../tql/table/constraints.ts';
import { splicePlan } from '../../tql/table/rewrite.ts';
import { count, few } from '../../tql/wording.ts';
import type { MergeResult } from '../edit/integrate.ts';
import { tableTarget } from '../edit/next-snapshot.ts';
import type { TraceEdit } from '../edit/trace-edit.ts';
import type { Snapshot } from '../history/snapshot.ts';
import type { Decoding } from '../table/decode.ts';
import { buildFromPlan } from '../table/from-plan.ts';
import { reportReading } from '../table/progress.ts';
import { isConversation } from '../working/paths.ts';
import { readTextFile, warningsOf } from '../working/text-file.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace } from './change.ts';
import { docBlocksNear, PROJECT_FILE, projectFolder } from './doc-blocks.ts';
import { recordForeignNotes } from './merge.ts';

export interface ImportOptions extends ChangeOptions {
  /** A Data Package, a Table Schema or a dbt `schema.yml`, as JSON or YAML. */
  file: string;
  /** The resource or model to take. Without it, the one that has the table's name or its columns. */
  resource?: string;
}

export interface ImportResult extends MergeResult, ImportReport {
  resource: string;
}

/** JSON is YAML too, so one parser reads both. */
function readStructured(path: string, decoding: Decoding): unknown {
  const document = parseDocument(readTextFile(path, 'invalid_import', decoding), { merge: true, intAsBigInt: true });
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

function testSettingsNear(workspace: Workspace, path: string): Properties {
  const folder = projectFolder(path);
  const project = join(folder, PROJECT_FILE);
  if (!fs.existsSync(project)) return {};
  const shown = relative(workspace.options.dir, project);
  const value = within(shown, () => readStructured(project, warningsOf(workspace, shown)));
  return projectSettings(value, relative(folder, dirname(path)).split(sep));
}

function readResources(workspace: Workspace, file: string): Resource[] {
  const path = resolve(workspace.options.dir, file);
  const value = readStructured(path, warningsOf(workspace, file));
  let settings: Properties | undefined;
  const project = {
    docBlock: docBlocksNear(workspace, path),
    testSettings: (): Properties => {
      settings ??= testSettingsNear(workspace, path);
      return settings;
    },
  };
  const loadSchema = (schema: string): unknown => {
    if (/^(\w+:|\/)|\.\./.test(schema))
      throw new TqlError(
        'invalid_import',
        `the schema ${schema} lies outside the package`,
        'save it beside the package, and import that file',
      );
    return within(schema, () => readStructured(join(dirname(path), schema), warningsOf(workspace, schema)));
  };
  const resources = isRecord(value) ? [...readFrictionless(value, loadSchema), ...readDbt(value, project)] : [];
  if (resources.length === 0)
    throw new TqlError(
      'invalid_import',
      'it describes no table',
      'give a Data Package, a Table Schema or a dbt schema.yml',
    );
  return resources;
}

/** From the cached statistics of each chunk. */
async function profileOf(edit: TraceEdit, key: readonly string[]): Promise<TableProfile> {
  const { stored, table, notes } = edit.snapshot;
  const target = tableTarget(edit, stored, notes, [...key]);
  return (await buildFromPlan(target, stored.manifest, splicePlan(table, 0, 0))).profile();
}

function warnOfConsequences(edit: TraceEdit, before: Snapshot, file: string, matched: readonly string[]): void {
  const { workspace, snapshot, state } = edit;
  const warn = (message: string): void => edit.tellAfterwards('warning', state.name, () => message);
  const lost = keyColumns(snapshot.notes).length > 0 ? [] : keyColumns(before.notes);
  if (lost.length > 0)
    warn(
      `${file} does not make ${few(lost)} the key, so it is no longer marked as one; set key in @structure if it is`,
    );
  const broken = new Set<string>();
  let total = 0;
  reportReading(workspace, `checking ${state.name}`, [snapshot], () => {
    for (const { column, rule } of violations(snapshot.table, snapshot.notes)) {
      if (rule !== 'key' && !matched.includes(column)) continue;
      broken.add(column);
      total++;
    }
  });
  if (total > 0)
    warn(`the data breaks @structure in ${count(total, 'cell')} of ${few([...broken])}; see \`tqlstore check\``);
}

/** An import is known by its file's name alone, and `datapackage.json` may be any package's. */
function warnOfReplaced(edit: TraceEdit, before: Notes, source: string): void {
  const columns = (['meaning', 'structure'] as const).flatMap((name) => {
    const now = byColumn(edit.snapshot.notes[name]);
    return [...byColumn(before[name])].flatMap(([column, row]) =>
      cell(row, 'source') === source && !sameRow(row, now.get(column)) ? column : [],
    );
  });
  const message = `this replaces what an earlier ${source.slice(IMPORT_PREFIX.length)} said of ${few(unique(columns))}; \`tqlstore revert\` takes that back`;
  if (columns.length > 0) edit.tellAfterwards('warning', edit.state.name, () => message);
}

/**
 * Brings in column descriptions, constraints and how values are written. Where one disagrees with a person's note, a conflict is recorded.
 *
 * @example
 * const { unmatchedColumns } = await importNotes(workspace, { trace: 'orders', file: 'models/schema.yml' });
 */
export async function importNotes(workspace: Workspace, options: ImportOptions): Promise<ImportResult> {
  const { file } = options;
  const resources = within(file, () => readResources(workspace, file));
  const source = IMPORT_PREFIX + basename(file);
  const { value } = await changeTrace(workspace, options, async (edit) => {
    const before = edit.snapshot;
    const { table, notes, stored } = before;
    const resource = within(file, () => chooseResource(resources, edit.state.name, table.columns, options.resource));
    const givenKey = stored.manifest.options.key ?? [];
    const unkeyed = await profileOf(edit, []);
    const plan = planImport(resource, { table, notes, profile: unkeyed, givenKey }, source);
    const profile = plan.key.length > 0 ? await profileOf(edit, plan.key) : unkeyed;
    // Nothing is inferred in a conversation, so none of its questions is withdrawn.
    const settle = (merged: Notes): Notes =>
      isConversation(edit.state.name)
        ? withStatedAnswers(detectInNotes(merged), plan.statements)
        : withStatedAnswers(refreshNotes(merged, table, profile, plan.key).notes, plan.statements, isOnSymbol);
    const message = options.message ?? `import ${resource.name} from ${basename(file)}`;
    const merged = await recordForeignNotes(edit, plan.foreign, source, message, { own: plan.own, settle });
    warnOfReplaced(edit, notes, source);
    warnOfConsequences(edit, before, file, plan.report.matched);
    return { ...merged, resource: resource.name, ...plan.report };
  });
  return value;
}
