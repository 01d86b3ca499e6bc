import jsonPatch, { type Operation } from 'fast-json-patch';
import { isRecord } from '../collections.ts';
import { messageOf, TqlError } from '../errors.ts';
import type { TqlDocument } from '../model/facets.ts';
import { toDocument } from '../model/shape.ts';
import { shorten } from '../wording.ts';

const OPERATIONS = ['add', 'remove', 'replace', 'move', 'copy', 'test'];

function refuse(problem: string): TqlError {
  const hint = 'nothing was changed; paths are those of `tqlstore show --json`, as in /meaning/rows/0/definition';
  return new TqlError('invalid_patch', problem, hint);
}

/** Checks that a parsed value is a list of RFC 6902 operations. */
export function toPatch(value: unknown): Operation[] {
  if (!Array.isArray(value)) throw refuse('a patch is a JSON array of operations');
  for (const [index, entry] of value.entries()) {
    if (!isRecord(entry) || typeof entry.path !== 'string' || !OPERATIONS.some((op) => op === entry.op)) {
      throw refuse(`operation ${index + 1} needs a "path", and an "op" out of ${OPERATIONS.join(', ')}`);
    }
  }
  return value;
}

/**
 * The document that an RFC 6902 patch makes of another, which is left as it was.
 *
 * @example
 * const next = applyTqlPatch(doc, [{ op: 'replace', path: '/meaning/rows/0/definition', value: 'Order number' }]);
 */
export function applyTqlPatch(document: TqlDocument, patch: unknown): TqlDocument {
  let result: unknown = structuredClone(document);
  for (const [index, operation] of structuredClone(toPatch(patch)).entries()) {
    try {
      result = jsonPatch.applyOperation(result, operation, true).newDocument;
    } catch (error) {
      const [reason] = messageOf(error).split('\n');
      throw refuse(`operation ${index + 1} (${operation.op} ${shorten(operation.path)}) failed: ${reason}`);
    }
  }
  return toDocument(result);
}
