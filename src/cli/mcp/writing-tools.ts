import type { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { z } from 'zod';
import { define } from '../../store/operations/define.ts';
import { answer } from '../../store/operations/questions.ts';
import { term } from '../../store/operations/terms.ts';
import type { Workspace } from '../../store/operations/workspace.ts';
import { PROPOSES, trace } from './declarations.ts';
import * as outputs from './outputs.ts';
import { reply, withWarnings } from './replies.ts';

export function addWritingTools(server: McpServer, asModel: () => Workspace): void {
  server.registerTool(
    'propose_term',
    {
      title: 'Propose a term',
      description:
        "Propose what a phrase stands for in questions. It is credited to you, stays unconfirmed, and never replaces a person's term.",
      inputSchema: {
        trace,
        phrase: z.string().describe('Such as: bulk orders'),
        meaning: z
          .string()
          .max(4000)
          .describe('A condition such as units >= 4, a value such as price * units, or a formula'),
      },
      outputSchema: outputs.CHANGE,
      annotations: PROPOSES,
    },
    (input) => reply(() => withWarnings(asModel(), (told) => term(told, input))),
  );
  server.registerTool(
    'answer_question',
    {
      title: 'Answer a question',
      description:
        'Answer a clarifying question. The answer is credited to you, and stays unconfirmed until a person gives it too.',
      inputSchema: {
        trace,
        id: z.string(),
        option: z.union([z.string(), z.number()]).describe("An option's number from 1, or its text"),
      },
      outputSchema: outputs.CHANGE,
      annotations: PROPOSES,
    },
    (input) => reply(() => withWarnings(asModel(), (told) => answer(told, input))),
  );
  server.registerTool(
    'propose_definition',
    {
      title: 'Propose a definition',
      description:
        "Propose what a column means. It is credited to you, stays unconfirmed, and never replaces a person's definition.",
      inputSchema: { trace, column: z.string(), definition: z.string().min(1).max(4000) },
      outputSchema: outputs.CHANGE,
      annotations: PROPOSES,
    },
    (input) => reply(() => withWarnings(asModel(), (told) => define(told, { ...input, confirmed: false }))),
  );
}
