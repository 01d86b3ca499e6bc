import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import { toTqlError } from '../../store/operations/failure.ts';
import type { SqlResult } from '../../tql/sql/answers.ts';
import { shorten } from '../../tql/wording.ts';

const MOST_CHARACTERS = 40_000;
const MOST_ROWS = 512;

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

export const ASK_THE_USER =
  'If there are several answers, put nextQuestion to the user with its options, and wait for their choice. Do not pick an option yourself, and do not report one answer as the result.';

/** A query's result with as many whole rows as fit a reply. Each answer says how many it has. */
export function abridged(result: SqlResult): object {
  for (let most = MOST_ROWS; ; most >>= 1) {
    const answers = result.answers.map(({ rows, ...answer }) => ({
      ...answer,
      rowCount: rows.length,
      rows: rows.slice(0, most),
    }));
    const isCut = answers.some(({ rowCount }) => rowCount > most);
    const value = {
      ...(answers.length > 1 && { instruction: ASK_THE_USER }),
      ...result,
      answers,
      differences: result.differences.slice(0, most),
      ...(isCut && { truncated: true }),
    };
    if (most === 1 || JSON.stringify(value).length <= MOST_CHARACTERS * 0.9) return value;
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
