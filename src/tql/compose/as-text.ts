import { TqlError } from '../errors.ts';
import { FACETS, type TqlDocument } from '../model/facets.ts';
import { completeDocument, diffOrigins, readTql } from '../text/read.ts';
import { writeConversation, writeDocument } from '../text/write.ts';
import { count } from '../wording.ts';
import { adoptDocument, aliasMessages, type DocumentInput } from './adopt.ts';
import { conversationOf, getDocuments, type TqlConversation } from './conversation.ts';

function documentsIn(text: string): TqlDocument[] {
  const documents = readTql(text).map(completeDocument);
  for (const { query } of documents) aliasMessages(query);
  return documents;
}

/**
 * Reads `.tql` text in any of its forms.
 *
 * @example
 * const conversation = parseTqlConversationFromString('@table:\n| id |\n|---|\n| 1 |');
 */
export function parseTqlConversationFromString(text: string): TqlConversation {
  return conversationOf(documentsIn(text), diffOrigins(text));
}

/**
 * Reads the `.tql` text of one document. A facet that it leaves out is empty.
 *
 * @example
 * const doc = parseTqlDocumentFromString('@context:\n| key | value |\n|---|---|\n| team | ops |');
 */
export function parseTqlDocumentFromString(text: string): TqlDocument {
  const documents = documentsIn(text);
  if (documents.length <= 1) return documents[0] ?? completeDocument({});
  const problem = `the text has ${count(documents.length, 'document')}`;
  throw new TqlError('invalid_tql', problem, 'read it with parseTqlConversationFromString');
}

/**
 * Writes a conversation as `.tql` text.
 *
 * @example
 * const text = generateTqlFromConversation({ sequence: [{ '#document[+0]': doc }] });
 */
export function generateTqlFromConversation(conversation: TqlConversation): string {
  const documents = getDocuments(conversation).map(adoptDocument);
  const headings = conversation.sequence.flatMap((entry) => Object.keys(entry).map((key) => `${key}:`));
  return writeConversation(documents, FACETS, diffOrigins(headings.join('\n')));
}

/**
 * Writes one document as `.tql` text: its nine facets, with no heading above them.
 *
 * @example
 * const text = generateTqlFromJson(getLastDocument(conversation));
 */
export function generateTqlFromJson(document: DocumentInput): string {
  return writeDocument(adoptDocument(document));
}
