import { messageOf, TqlError, within } from '../../tql/errors.ts';
import { plainText, warningsOf } from '../working/text-file.ts';
import type { Workspace } from '../workspace.ts';

function hasStrayToken(text: string): boolean {
  try {
    JSON.parse(text);
    return false;
  } catch (error) {
    return messageOf(error).startsWith('Unexpected token');
  }
}

/** V8 gives no position for a stray token, so that is the end of the shortest beginning that has one. */
function faultAt(text: string, error: unknown): number {
  const position = /at position (\d+)/.exec(messageOf(error))?.[1];
  if (position) return Number(position);
  let sound = 0;
  let faulty = text.length;
  while (faulty - sound > 1) {
    const middle = Math.floor((sound + faulty) / 2);
    if (hasStrayToken(text.slice(0, middle))) faulty = middle;
    else sound = middle;
  }
  return sound;
}

/** The JSON in the bytes of a patch. `name` says where they came from. */
export function readPatch(workspace: Workspace, name: string, bytes: Buffer): unknown {
  return within(name, () => {
    const text = plainText(bytes, 'invalid_patch', warningsOf(workspace, name));
    try {
      return JSON.parse(text);
    } catch (error) {
      throw new TqlError(
        'invalid_patch',
        `line ${text.slice(0, faultAt(text, error)).split('\n').length}: this is not valid JSON`,
        'a patch is an array of operations, as `tqlstore diff --patch` prints',
      );
    }
  });
}
