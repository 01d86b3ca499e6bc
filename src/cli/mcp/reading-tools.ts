import type { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { z } from 'zod';
import { audit } from '../../store/operations/audit.ts';
import { TraceView } from '../../store/operations/browse.ts';
import { list } from '../../store/operations/list.ts';
import { memorySearch } from '../../store/operations/memory.ts';
import { questions } from '../../store/operations/questions.ts';
import { readRows } from '../../store/operations/rows.ts';
import { terms } from '../../store/operations/terms.ts';
import type { Workspace } from '../../store/operations/workspace.ts';
import { NOTE_FACETS } from '../../tql/model/facets.ts';
import { offset, READS, trace } from './declarations.ts';
import * as outputs from './outputs.ts';
import { answersFrom, page, reply } from './replies.ts';

const MOST_ROWS = 200;
const CONFLICTS = 'conflicts';

export function addReadingTools(server: McpServer, workspace: Workspace): void {
  server.registerTool(
    'list_traces',
    {
      title: 'List traces',
      description: 'List the traced tables, with counts of rows, defined columns, open questions and conflicts.',
      inputSchema: { offset },
      outputSchema: outputs.TRACES,
      annotations: READS,
    },
    ({ offset }) =>
      reply(
        async () => {
          const { results, failures } = await list(workspace);
          return { traces: results.slice(offset), failures };
        },
        { lists: ['traces'], offset },
      ),
  );
  server.registerTool(
    'read_notes',
    {
      title: 'Read notes',
      description:
        "Read what a table's columns mean, their structure, its tasks and its other notes. A row with no user_confirmed is not vouched for.",
      inputSchema: {
        trace,
        facet: z
          .enum([...NOTE_FACETS, CONFLICTS])
          .optional()
          .describe('Only this facet, or only the conflicts'),
        offset,
      },
      outputSchema: outputs.NOTES,
      annotations: READS,
    },
    ({ trace, facet, offset }) =>
      reply(
        async () => {
          const { notes, conflicts } = new TraceView(workspace, trace).document();
          if (facet === CONFLICTS) return { conflicts: conflicts.slice(offset) };
          const pages = (facet ? [facet] : NOTE_FACETS).map((name) => [name, notes[name].rows.slice(offset)]);
          return { ...Object.fromEntries(pages), conflicts };
        },
        { lists: facet ? [facet] : NOTE_FACETS, offset },
      ),
  );
  server.registerTool(
    'read_rows',
    {
      title: 'Read rows',
      description: "Read a page of a table's rows.",
      inputSchema: {
        trace,
        offset,
        limit: z.number().int().min(1).default(20),
        where: z.string().optional().describe("Such as: status = 'failed'"),
        columns: z
          .array(z.string())
          .min(1)
          .optional()
          .describe('Only these, for more rows a page or more of a long cell'),
      },
      outputSchema: outputs.ROWS,
      annotations: READS,
    },
    ({ limit, ...input }) => {
      const most = Math.min(limit, MOST_ROWS);
      // One row more shows whether there is a next page.
      return reply(() => readRows(workspace, { ...input, limit: most + 1 }), {
        lists: ['rows'],
        offset: input.offset,
        most,
        wanted: limit,
      });
    },
  );
  server.registerTool(
    'search_memory',
    {
      title: 'Search the memory',
      description: 'Find what any known table, of this team or another, says of a column, a term or a word.',
      inputSchema: { text: z.string(), offset },
      outputSchema: outputs.HITS,
      annotations: READS,
    },
    ({ text, offset }) => page('hits', offset, () => memorySearch(workspace, { text })),
  );
  server.registerTool(
    'list_terms',
    {
      title: 'List terms',
      description: 'List the phrases that have been taught for a table, with what each stands for in a question.',
      inputSchema: { trace, offset },
      outputSchema: outputs.TERMS,
      annotations: READS,
    },
    ({ trace, offset }) => page('terms', offset, () => terms(workspace, { trace })),
  );
  server.registerTool(
    'audit',
    {
      title: 'Audit tasks',
      description:
        'Compute every task under every interpretation, with its risk and assumptions, and list who has signed. Only a person can sign.',
      inputSchema: { trace: trace.optional(), offset },
      outputSchema: outputs.AUDIT,
      annotations: READS,
    },
    ({ trace, offset }) =>
      reply(
        async () => {
          const { tasks, ...rest } = await audit(workspace, { trace });
          return {
            tasks: tasks.slice(offset).map((task) => ({ ...task, answers: answersFrom(task.answers, 0) })),
            ...rest,
          };
        },
        { lists: ['tasks'], offset },
      ),
  );
  server.registerTool(
    'list_questions',
    {
      title: 'List open questions',
      description:
        'List the open clarifying questions, with their options and evidence, those that can change a result most first.',
      inputSchema: { trace: trace.optional(), offset },
      outputSchema: outputs.QUESTIONS,
      annotations: READS,
    },
    ({ trace, offset }) => page('questions', offset, () => questions(workspace, { trace })),
  );
}
