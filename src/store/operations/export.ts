import { conversationOf } from '../../tql/compose/conversation.ts';
import type { Dictionary } from '../../tql/dictionary/dictionary.ts';
import { TqlError } from '../../tql/errors.ts';
import { withoutErased } from '../../tql/message.ts';
import { isProvisional, splitAuthor } from '../../tql/model/authorship.ts';
import { userZone } from '../../tql/model/context.ts';
import { cell, type Notes } from '../../tql/model/facets.ts';
import { writeConversation } from '../../tql/text/write.ts';
import type { TypedTable } from '../../tql/typed/table.ts';
import { count, few, unknownName } from '../../tql/wording.ts';
import { withDraft } from '../git/draft.ts';
import { readDocuments, type Snapshot } from '../history/snapshot.ts';
import { reportReading } from '../table/progress.ts';
import { unreadSaveDoubts } from '../working/followed.ts';
import { openRevision, Trace, warnOfConflicts } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { logEntry } from './log.ts';
import type { RevisionOptions } from './show.ts';
import { systemZone } from './system-zone.ts';

type Pieces = Iterable<string | Uint8Array>;

/** `trace` ends at the revision that is exported. */
type Writer = (trace: Trace, snapshot: Snapshot, isResolved: boolean) => Promise<Pieces>;

const asJson = (value: unknown): Pieces => [`${JSON.stringify(value, null, 2)}\n`];

async function dictionaryOf(trace: Trace, snapshot: Snapshot): Promise<Dictionary> {
  const { buildDictionary } = await import('../../tql/dictionary/dictionary.ts');
  const history = trace.documents.map((_, document) => logEntry(trace, document)).reverse();
  return buildDictionary(
    trace.name,
    snapshot,
    snapshot.conflicts,
    history.map((entry) => ({
      ...entry,
      author: splitAuthor(entry.author).name,
      message: withoutErased(entry.message),
    })),
  );
}

/** The table as values, under the questions that this release would ask of it. */
async function typedTable(trace: Trace, snapshot: Snapshot, isResolved: boolean): Promise<TypedTable> {
  const { workspace, state, name } = trace;
  if (snapshot.columns.length === 0) throw new TqlError('usage', `${name} has no table`, 'export it as tql or json');
  const [{ TypedTable }, { caughtUpNotes }] = await Promise.all([
    import('../../tql/typed/table.ts'),
    import('../edit/catch-up.ts'),
  ]);
  const notes = await withDraft(workspace.objects, (draft) => caughtUpNotes({ workspace, state, draft }, snapshot));
  const [zone] = userZone(notes, undefined, systemZone());
  const table = reportReading(
    workspace,
    `reading ${name}`,
    [snapshot],
    () => new TypedTable({ table: snapshot.table, notes }, isResolved, zone),
  );
  const leftOut = snapshot.table.rowCount - table.rowCount;
  if (leftOut > 0) workspace.notify('info', name, `the answers leave out ${count(leftOut, 'row')}`);
  for (const warning of table.warnings) workspace.notify('warning', name, warning);
  return table;
}

/** Other tools cannot mark a description as a proposal, and an import of it would confirm it. */
function warnOfProposals({ workspace, name }: Trace, { meaning }: Notes): void {
  const columns = meaning.rows.flatMap((row) =>
    cell(row, 'definition') && isProvisional(row) ? cell(row, 'column') : [],
  );
  if (columns.length > 0)
    workspace.notify(
      'warning',
      name,
      `nobody has confirmed the description of ${few(columns)}, and the export cannot say so`,
    );
}

const WRITERS = {
  csv: async (trace, snapshot, isResolved) => {
    if (!isResolved) return snapshot.stored.bytes();
    const table = await typedTable(trace, snapshot, true);
    return (await import('../../tql/export/csv.ts')).writeCsv(snapshot.columns, table.rows());
  },
  xlsx: async (trace, ...rest) =>
    (await import('../../tql/export/workbook.ts')).writeWorkbook(trace.name, await typedTable(trace, ...rest)),
  parquet: async (trace, ...rest) => {
    const table = await typedTable(trace, ...rest);
    const texts = table.fields.flatMap(({ name, hasStrays, type }) => (hasStrays || type.name === 'mixed' ? name : []));
    if (texts.length > 0)
      trace.workspace.notify(
        'warning',
        trace.name,
        `a column in Parquet has one type, so that of ${few(texts)} is text`,
      );
    return (await import('../../tql/export/parquet.ts')).writeParquet(table);
  },
  tql: async ({ objects, documents }) => [writeConversation(readDocuments(objects, documents))],
  json: async ({ objects, documents }) => asJson(conversationOf(readDocuments(objects, documents))),
  datapackage: async (trace, snapshot) => {
    const { name, workspace } = trace;
    warnOfProposals(trace, snapshot.notes);
    const { writeDataPackage } = await import('../../tql/interop/data-package.ts');
    const warn = (message: string): void => workspace.notify('warning', name, message);
    return asJson(
      reportReading(workspace, `reading ${name}`, [snapshot], () => writeDataPackage(name, snapshot, warn)),
    );
  },
  dbt: async (trace, { columns, notes }) => {
    warnOfProposals(trace, notes);
    const [{ writeDbt }, { stringify }] = await Promise.all([import('../../tql/interop/dbt.ts'), import('yaml')]);
    // dbt reads YAML 1.1, in which a bare `no` or `on` is a boolean.
    return [stringify(writeDbt(trace.name, columns, notes), { schema: 'yaml-1.1', lineWidth: 0 })];
  },
  markdown: async (trace, snapshot) => [
    (await import('../../tql/dictionary/markdown.ts')).writeMarkdown(await dictionaryOf(trace, snapshot)),
  ],
  html: async (trace, snapshot) => [
    (await import('../../tql/dictionary/html.ts')).writeHtml(await dictionaryOf(trace, snapshot)),
  ],
} satisfies Record<string, Writer>;

export type ExportFormat = keyof typeof WRITERS;

export const EXPORT_FORMATS = Object.keys(WRITERS) as ExportFormat[];

/** Those that hold the table alone, and so can be resolved. */
const TABLE_FORMATS: ExportFormat[] = ['csv', 'xlsx', 'parquet'];

/**
 * A trace in another format, as pieces to write one after another. `csv` streams the user's file byte for byte,
 * unless it is `resolved`: that applies the confirmed answers, to `xlsx` and `parquet` too.
 *
 * @example
 * await writeFile('sales.html', await exportTrace(workspace, { trace: 'sales', format: 'html' }));
 */
export async function exportTrace(
  workspace: Workspace,
  options: RevisionOptions & { format: ExportFormat; resolved?: boolean },
): Promise<Iterable<string | Uint8Array>> {
  if (!EXPORT_FORMATS.includes(options.format)) throw unknownName('format', options.format, EXPORT_FORMATS);
  const { format, resolved = false } = options;
  if (resolved && !TABLE_FORMATS.includes(format))
    throw new TqlError(
      'usage',
      `an export in ${format} cannot be resolved`,
      `choose from: ${TABLE_FORMATS.join(', ')}`,
    );
  const { trace, commit, snapshot } = openRevision(workspace, options);
  warnOfConflicts(
    trace,
    snapshot.conflicts.filter(({ facet }) => format !== 'csv' || resolved || facet === 'table'),
  );
  for (const doubt of options.revision === undefined ? unreadSaveDoubts(workspace, trace.state) : [])
    workspace.notify('warning', trace.name, doubt);
  return WRITERS[format](new Trace(workspace, trace.state, commit), snapshot, resolved);
}
