import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import { toTqlError } from '../../store/operations/failure.ts';
import type { Workspace } from '../../store/operations/workspace.ts';
import { type Paging, shortened } from './shorten.ts';

export const ASK_THE_USER =
  'If there are several answers, put nextQuestion to the user with its options, and wait for their choice. Do not pick an option yourself, and do not report one answer as the result.';

/** Answers with their rows from an offset on. Each says how many it has in all. */
export function answersFrom(answers: readonly { rows?: unknown[] }[], offset: number): object[] {
  return answers.map(({ rows, ...answer }) =>
    rows ? { ...answer, rowCount: rows.length, rows: rows.slice(offset) } : answer,
  );
}

function asText(value: object): CallToolResult['content'] {
  return [{ type: 'text', text: JSON.stringify(value) }];
}

/**
 * A failure goes to the model as a result with its remedy, so that it can correct itself. It has no structured
 * content, which a client would hold against the tool's output schema.
 */
export async function reply(work: () => Promise<object>, paging?: Paging): Promise<CallToolResult> {
  try {
    const structuredContent = shortened(await work(), paging);
    return { content: asText(structuredContent), structuredContent };
  } catch (error) {
    return { isError: true, content: asText(shortened({ error: toTqlError(error) })) };
  }
}

/** A reply that is one list, from an offset on. */
export function page(name: string, offset: number, load: () => Promise<unknown[]>): Promise<CallToolResult> {
  return reply(async () => ({ [name]: (await load()).slice(offset) }), { lists: [name], offset });
}

/** The command line says on standard error what a model would then not see: unreadable cells, conflicts, stale saves. */
export async function withWarnings(workspace: Workspace, work: (told: Workspace) => Promise<object>): Promise<object> {
  const warnings: string[] = [];
  const result = await work(workspace.with({ onNotice: ({ message }) => warnings.push(message) }));
  return { ...result, warnings };
}
