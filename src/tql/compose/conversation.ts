import { isRecord } from '../collections.ts';
import type { PatchOperation } from '../diff/patch.ts';
import { TqlError } from '../errors.ts';
import type { TqlDocument } from '../model/facets.ts';
import { count } from '../wording.ts';
import { adoptDocument, aliasMessages, type DocumentInput } from './adopt.ts';
import { diffTqlDocuments, reportOf, type TqlDiff } from './diff-report.ts';

/** One document under `#document[+N]`, or one diff under `$diff[+N→+M]`. */
export type SequenceItem = Record<string, TqlDocument | PatchOperation[]>;

/** Documents, and between them their diffs. */
export interface TqlConversation {
  sequence: SequenceItem[];
}

/** The entries that add a document, which was made from the one numbered `from`. */
function entriesFor(document: TqlDocument, number: number, from: number, source?: DocumentInput): SequenceItem[] {
  const own = { [`#document[+${number}]`]: document };
  return source ? [{ [`$diff[+${from}→+${number}]`]: diffTqlDocuments(source, document) }, own] : [own];
}

/** Each `$diff` leads from the document before, unless `origins` names another. */
export function conversationOf(
  documents: readonly TqlDocument[],
  origins: ReadonlyMap<number, number> = new Map(),
): TqlConversation {
  return {
    sequence: documents.flatMap((document, number) => {
      const from = origins.get(number) ?? number - 1;
      return entriesFor(document, number, from, documents[from]);
    }),
  };
}

/**
 * A conversation's documents, oldest first.
 *
 * @example
 * const [first] = getDocuments(conversation);
 */
export function getDocuments(conversation: TqlConversation): TqlDocument[] {
  if (!isRecord(conversation) || !Array.isArray(conversation.sequence))
    throw new TqlError(
      'usage',
      'this is no conversation',
      "wrap a document as { sequence: [{ '#document[+0]': doc }] }",
    );
  return conversation.sequence.flatMap((entry) =>
    Object.entries(entry).flatMap(([key, value]) =>
      key.startsWith('#document') && !Array.isArray(value) ? value : [],
    ),
  );
}

/**
 * How many documents a conversation has.
 *
 * @example
 * const newest = getDocumentCount(conversation) - 1;
 */
export function getDocumentCount(conversation: TqlConversation): number {
  return getDocuments(conversation).length;
}

export function documentAt<T>(documents: readonly T[], number: number): T {
  const document = documents[number];
  if (document) return document;
  if (documents.length === 0)
    throw new TqlError('not_found', 'the conversation has no document', 'start it with generateTqlDocument');
  const hint = `the conversation has ${count(documents.length, 'document')}, counted from 0`;
  throw new TqlError('not_found', `there is no document ${number}`, hint);
}

/**
 * A conversation's newest document.
 *
 * @example
 * getLastDocument(conversation).meaning.rows;
 */
export function getLastDocument(conversation: TqlConversation): TqlDocument {
  const documents = getDocuments(conversation);
  return documentAt(documents, documents.length - 1);
}

/**
 * A longer conversation: `change` edits a copy of a document, which is appended with its diff. That is the newest
 * document, unless `sourceIndex` gives another's number.
 *
 * @example
 * const next = applyChangesToConversation(conversation, (doc) => deleteRowInMemory(doc, 'context', 1));
 */
export function applyChangesToConversation(
  conversation: TqlConversation,
  change: (document: TqlDocument) => void,
  sourceIndex?: number,
): TqlConversation {
  const documents = getDocuments(conversation);
  const from = sourceIndex ?? documents.length - 1;
  const source = documentAt(documents, from);
  const draft = adoptDocument(source);
  aliasMessages(draft.query);
  change(draft);
  const changed = adoptDocument(draft);
  aliasMessages(changed.query);
  return { sequence: [...conversation.sequence, ...entriesFor(changed, documents.length, from, source)] };
}

/**
 * What changed between any two documents of a conversation, which count from 0.
 *
 * @example
 * diffConversationStep(conversation, 0, 2).summary.totalRowChanges;
 */
export function diffConversationStep(conversation: TqlConversation, fromIndex: number, toIndex: number): TqlDiff {
  const documents = getDocuments(conversation);
  return reportOf(adoptDocument(documentAt(documents, fromIndex)), adoptDocument(documentAt(documents, toIndex)));
}
