import type { ToolAnnotations } from '@modelcontextprotocol/sdk/types.js';
import { z } from 'zod';

// No tool reaches beyond the workspace. One that writes adds a document, and history keeps all that came before.
export const READS: ToolAnnotations = {
  readOnlyHint: true,
  destructiveHint: false,
  idempotentHint: true,
  openWorldHint: false,
};
export const PROPOSES: ToolAnnotations = { ...READS, readOnlyHint: false };
export const LOGS_EACH_CALL: ToolAnnotations = { ...PROPOSES, idempotentHint: false };

export const trace = z.string().describe('A name from list_traces');
export const offset = z.number().int().min(0).default(0).describe('How many items to pass over');
