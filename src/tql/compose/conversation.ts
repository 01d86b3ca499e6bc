import { diffVersions } from '../diff/document.ts';
import { documentPatch, type PatchOperation } from '../diff/patch.ts';
import { TqlError } from '../errors.ts';
import { type Facet, type FacetName, facetName, type Row, type TqlDocument } from '../model/facets.ts';
import { withRows } from '../model/rows.ts';
import { toDocument } from '../model/shape.ts';
import { versionOf } from '../table/version.ts';
import { completeDocument, readTql } from '../text/read.ts';
import { writeConversation } from '../text/write.ts';
import { count } from '../wording.ts';

/** Documents under `#document[+N]`, and between them their patches under `$diff[+N→+M]`. */
export interface TqlConversation {
  sequence: Record<string, TqlDocument | PatchOperation[]>[];
}

/**
 * The minimal RFC 6902 patch from one document to another.
 *
 * @example
 * diffTqlDocuments(before, after); // [{ op: 'add', path: '/context/rows/0', value: { key: 'team', value: 'ops' } }]
 */
export function diffTqlDocuments(before: TqlDocument, after: TqlDocument): PatchOperation[] {
  return [...documentPatch(diffVersions(versionOf(toDocument(before)), versionOf(toDocument(after))))];
}

function entriesFor(
  document: TqlDocument,
  number: number,
  previous: TqlDocument | undefined,
): TqlConversation['sequence'] {
  const own = { [`#document[+${number}]`]: document };
  return previous ? [{ [`$diff[+${number - 1}→+${number}]`]: diffTqlDocuments(previous, document) }, own] : [own];
}

export function conversationOf(documents: readonly TqlDocument[]): TqlConversation {
  return { sequence: documents.flatMap((document, number) => entriesFor(document, number, documents[number - 1])) };
}

/**
 * A conversation's documents, oldest first.
 *
 * @example
 * const [first] = getDocuments(conversation);
 */
export function getDocuments(conversation: TqlConversation): TqlDocument[] {
  return conversation.sequence.flatMap((entry) =>
    Object.entries(entry).flatMap(([key, value]) =>
      key.startsWith('#document') && !Array.isArray(value) ? value : [],
    ),
  );
}

/**
 * A conversation's newest document.
 *
 * @example
 * getLastDocument(conversation).meaning.rows;
 */
export function getLastDocument(conversation: TqlConversation): TqlDocument {
  const last = getDocuments(conversation).at(-1);
  if (!last) throw new TqlError('not_found', 'the conversation has no document', 'start it with generateTqlDocument');
  return last;
}

/**
 * A longer conversation: `change` edits a copy of the newest document, which is appended with its diff.
 *
 * @example
 * const next = applyChangesToConversation(conversation, (doc) => deleteRowInMemory(doc, 'context', 1));
 */
export function applyChangesToConversation(
  conversation: TqlConversation,
  change: (document: TqlDocument) => void,
): TqlConversation {
  const last = getLastDocument(conversation);
  const draft = toDocument(last);
  change(draft);
  return {
    sequence: [...conversation.sequence, ...entriesFor(toDocument(draft), getDocuments(conversation).length, last)],
  };
}

/**
 * Reads `.tql` text in any of its forms.
 *
 * @example
 * const conversation = parseTqlConversationFromString('@table:\n| id |\n|---|\n| 1 |');
 */
export function parseTqlConversationFromString(text: string): TqlConversation {
  return conversationOf(readTql(text).map(completeDocument));
}

/**
 * Writes a conversation as `.tql` text.
 *
 * @example
 * const text = generateTqlFromConversation({ sequence: [{ '#document[+0]': doc }] });
 */
export function generateTqlFromConversation(conversation: TqlConversation): string {
  return writeConversation(getDocuments(conversation).map(toDocument));
}

function changeRows(document: TqlDocument, facet: FacetName, change: (rows: Row[]) => Row[]): void {
  const name = facetName(facet);
  const current: Facet = document[name];
  document[name] = withRows({ columns: current.columns ?? [] }, change(current.rows));
}

function position(rows: Row[], index: number): number {
  if (Number.isInteger(index) && index >= 1 && index <= rows.length) return index - 1;
  throw new TqlError(
    'not_found',
    `there is no row ${index}`,
    `the facet has ${count(rows.length, 'row')}, counted from 1`,
  );
}

/**
 * Appends a row to a facet, in place.
 *
 * @example
 * insertRowInMemory(doc, 'context', { key: 'source', value: 'internal-api' });
 */
export function insertRowInMemory(document: TqlDocument, facet: FacetName, fields: Row): void {
  changeRows(document, facet, (rows) => [...rows, fields]);
}

/**
 * Sets fields of a row, in place. `index` counts from 1.
 *
 * @example
 * updateRowInMemory(doc, 'meaning', 1, { definition: 'Order number' });
 */
export function updateRowInMemory(document: TqlDocument, facet: FacetName, index: number, fields: Row): void {
  changeRows(document, facet, (rows) => rows.with(position(rows, index), { ...rows[index - 1], ...fields }));
}

/**
 * Removes a row, in place. `index` counts from 1.
 *
 * @example
 * deleteRowInMemory(doc, 'context', 1);
 */
export function deleteRowInMemory(document: TqlDocument, facet: FacetName, index: number): void {
  changeRows(document, facet, (rows) => rows.toSpliced(position(rows, index), 1));
}
