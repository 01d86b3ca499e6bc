import type { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { z } from 'zod';
import { ask } from '../../store/operations/ask.ts';
import { sql } from '../../store/operations/sql.ts';
import type { Workspace } from '../../store/operations/workspace.ts';
import { LOGS_EACH_CALL, offset, READS, trace } from './declarations.ts';
import * as outputs from './outputs.ts';
import { ASK_THE_USER, answersFrom, reply, withWarnings } from './replies.ts';

const USUAL_SECONDS = 30;
const MOST_SECONDS = 120;

const rowOffset = offset.describe('How many rows of each answer to pass over');
const ANSWER_ROWS = ['answers[].rows'];

export function addAskTool(server: McpServer, asModel: () => Workspace, readOnly: boolean): void {
  server.registerTool(
    'ask',
    {
      title: 'Ask a table',
      description:
        'Compute every answer to a question that the open doubts allow, and learn which clarifying question matters most. Each answer has the formula that the words were read as; check it. A breakdown has rows in place of a value. A word that cannot be linked to the table is refused: ask the user what it means.',
      inputSchema: {
        trace,
        question: z
          .string()
          .describe(
            'In plain English, such as: Total paid revenue by region last month. Beside a formula or a task, only its period is read',
          ),
        formula: z
          .string()
          .optional()
          .describe("For what words cannot say, such as: SUM(profit) / SUM(amount) WHERE status = 'paid' BY region"),
        task: z.string().optional(),
        timezone: z.string().optional().describe("The user's, such as America/New_York"),
        offset: rowOffset,
      },
      outputSchema: outputs.ANSWERS,
      annotations: readOnly ? READS : LOGS_EACH_CALL,
    },
    ({ offset, ...input }) =>
      reply(
        () =>
          withWarnings(asModel(), async (told) => {
            // A later page is the same question, which is in the log already.
            const result = await ask(told, { ...input, dryRun: readOnly || offset > 0 });
            return { ...result, answers: answersFrom(result.answers, offset) };
          }),
        { lists: ANSWER_ROWS, offset },
      ),
  );
}

export function addSqlTool(server: McpServer, workspace: Workspace): void {
  server.registerTool(
    'sql',
    {
      title: 'Run a query',
      description: `Run one SELECT, in DuckDB's SQL, over traces: typed, with their answers applied, and under every interpretation of the open questions that it touches. Name a trace as in sales or "data/sales.csv", and an older revision as in "sales@3"; DESCRIBE sales lists its columns. ${ASK_THE_USER}`,
      inputSchema: {
        query: z.string(),
        offset: rowOffset,
        timezone: z
          .string()
          .optional()
          .describe('Only if the user has said whose days count, such as America/New_York'),
        seconds: z
          .number()
          .min(0.1)
          .max(MOST_SECONDS)
          .default(USUAL_SECONDS)
          .describe('The query is stopped after this long'),
      },
      outputSchema: outputs.QUERY_RESULT,
      annotations: READS,
    },
    ({ seconds, offset, ...input }, { signal }) =>
      reply(
        () =>
          withWarnings(workspace, async (told) => {
            const result = await sql(told, { ...input, timeoutSeconds: seconds, signal });
            const answers = answersFrom(result.answers, offset);
            return { ...(answers.length > 1 && { instruction: ASK_THE_USER }), ...result, answers };
          }),
        { lists: ANSWER_ROWS, offset },
      ),
  );
}
