import { conversationOf } from '../../tql/compose/conversation.ts';
import type { Dictionary } from '../../tql/dictionary/dictionary.ts';
import { withoutErased } from '../../tql/message.ts';
import { splitAuthor } from '../../tql/model/authorship.ts';
import { writeConversation } from '../../tql/text/write.ts';
import { unknownName } from '../../tql/wording.ts';
import { readDocuments, type Snapshot } from '../history/snapshot.ts';
import { openRevision, Trace, warnOfConflicts } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { logEntry } from './log.ts';
import type { RevisionOptions } from './show.ts';

type Pieces = Iterable<string | Uint8Array>;

/** `trace` ends at the revision that is exported. */
type Writer = (trace: Trace, snapshot: Snapshot) => Promise<Pieces>;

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

const WRITERS = {
  csv: async (_, { stored }) => stored.bytes(),
  tql: async ({ objects, documents }) => [writeConversation(readDocuments(objects, documents))],
  json: async ({ objects, documents }) => asJson(conversationOf(readDocuments(objects, documents))),
  datapackage: async ({ name }, { stored, notes }) => {
    const { writeDataPackage } = await import('../../tql/interop/frictionless.ts');
    return asJson(writeDataPackage({ name, ...stored.manifest }, notes));
  },
  dbt: async ({ name }, { columns, notes }) => {
    const [{ writeDbt }, { stringify }] = await Promise.all([import('../../tql/interop/dbt.ts'), import('yaml')]);
    // dbt reads YAML 1.1, in which a bare `no` or `on` is a boolean.
    return [stringify(writeDbt(name, columns, notes), { schema: 'yaml-1.1', lineWidth: 0 })];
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

/**
 * A trace in another format, as pieces to write one after another. `csv` streams the user's file byte for byte.
 *
 * @example
 * await writeFile('sales.html', await exportTrace(workspace, { trace: 'sales', format: 'html' }));
 */
export async function exportTrace(
  workspace: Workspace,
  options: RevisionOptions & { format: ExportFormat },
): Promise<Iterable<string | Uint8Array>> {
  if (!EXPORT_FORMATS.includes(options.format)) throw unknownName('format', options.format, EXPORT_FORMATS);
  const { trace, commit, snapshot } = openRevision(workspace, options);
  warnOfConflicts(
    trace,
    snapshot.conflicts.filter(({ facet }) => options.format !== 'csv' || facet === 'table'),
  );
  return WRITERS[options.format](new Trace(workspace, trace.state, commit), snapshot);
}
