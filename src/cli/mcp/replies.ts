import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import { toTqlError } from '../../store/operations/failure.ts';
import { shorten } from '../../tql/wording.ts';

const MOST_CHARACTERS = 40_000;

/** JSON of a bounded size. Long texts and long lists are cut ever shorter until it fits, and the reply says so. */
export function bounded(value: object): string {
  for (let items = 1000, characters = 4000; ; items >>= 1, characters = Math.max(100, characters >> 1)) {
    let truncated = false;
    const text = JSON.stringify(value, (_, field: unknown) => {
      const isLong =
        (typeof field === 'string' && field.length > characters) || (Array.isArray(field) && field.length > items);
      truncated ||= isLong;
      if (!isLong) return field;
      return Array.isArray(field) ? field.slice(0, items) : shorten(String(field), characters);
    });
    if (text.length <= MOST_CHARACTERS || items === 0)
      return truncated ? `${text.slice(0, -1)},"truncated":true}` : text;
  }
}

/** A failure goes to the model as a result with its remedy, so that it can correct itself. */
export async function reply(work: () => Promise<object>): Promise<CallToolResult> {
  try {
    return { content: [{ type: 'text', text: bounded(await work()) }] };
  } catch (error) {
    return { isError: true, content: [{ type: 'text', text: bounded({ error: toTqlError(error) }) }] };
  }
}
