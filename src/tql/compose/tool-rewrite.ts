import { itemAt, upTo } from '../collections.ts';
import { sameDocument, type TqlDocument } from '../model/facets.ts';
import { queryForTool, queryFromTool } from '../text/query-field.ts';
import { isInToolForm } from '../text/tool-form.ts';
import { distanceAfterTool, isToolCopy, withToolChanges } from './tool-fields.ts';

/** A conversation file's documents, and the history that the file held before. */
export interface SavedConversation {
  written: readonly TqlDocument[];
  /** By a document's number, that of the one from which its `$diff` leads. */
  origins: ReadonlyMap<number, number>;
  known: readonly TqlDocument[];
}

/** A stored `@query` that has `user_message` beside our fields is read back under other names. */
function readsAs(stored: TqlDocument, written: TqlDocument): boolean {
  return (
    sameDocument(stored, written) ||
    sameDocument({ ...stored, query: queryFromTool(queryForTool(stored.query)) }, written)
  );
}

/**
 * For each written document, the number of the known one that it is, if any. Each is found once, so a new document that
 * looks like an old one stays new. Its own place is tried first, since two may differ only in fields that were dropped.
 */
function findKnown({ written, known }: SavedConversation, rewritten: number): (number | undefined)[] {
  const isKnown = (at: number, number: number): boolean => {
    const stored = known[number];
    const document = itemAt(written, at);
    return stored !== undefined && (readsAs(stored, document) || (at < rewritten && isToolCopy(stored, document)));
  };
  const inPlace = written.map((_, at) => (isKnown(at, at) ? at : undefined));
  const left = new Set([...upTo(known.length)].filter((number) => inPlace[number] === undefined));
  return inPlace.map((found, at) => {
    const number = found ?? [...left].find((other) => isKnown(at, other));
    if (number !== undefined) left.delete(number);
    return number;
  });
}

/** The first of those from which a document differs least. */
function closest(candidates: readonly (TqlDocument | undefined)[], document: TqlDocument): TqlDocument | undefined {
  const present = candidates.filter((candidate) => candidate !== undefined);
  if (present.length < 2) return present[0];
  const distances = present.map((candidate) => distanceAfterTool(candidate, document));
  return present[distances.indexOf(Math.min(...distances))];
}

export interface Restored {
  documents: TqlDocument[];
  /** Whether any of them has more than the file says. */
  isMended: boolean;
}

/**
 * The written documents with all that the `tql` tool dropped from them. The tool gives its own form to every document in
 * a file, so where one before still has our fields, a later one lacks them because a person meant it to.
 *
 * - A document that the history has is the stored one.
 * - One that was edited in place has the fields of the stored one.
 * - One that was added has those of the document from which it was made.
 */
export function beforeToolRewrite(saved: SavedConversation, author?: string): Restored {
  const { written, origins, known } = saved;
  const firstOther = written.findIndex((document) => !isInToolForm(document));
  const rewritten = firstOther < 0 ? written.length : firstOther;
  const found = findKnown(saved, rewritten);
  const absent = known.map((document, number) => (found.includes(number) ? undefined : document));
  const documents: TqlDocument[] = [];
  const mended = new Set<number>();

  const withFields = (document: TqlDocument, at: number): TqlDocument => {
    const from = origins.get(at) ?? at - 1;
    if (at >= rewritten && !mended.has(from)) return document;
    // A file that lacks the newest documents has its own in their places, and one that lacks the oldest begins anywhere.
    const others = at === 0 ? absent.toReversed() : [documents[from]];
    const lacksSome = at > 0 && written.length < known.length;
    const whole = closest(lacksSome ? [...others, absent[at]] : [absent[at], ...others], document);
    const hasNothingMore = whole === documents[from] && !mended.has(from);
    return !whole || hasNothingMore ? document : withToolChanges(whole, document, author);
  };
  for (const [at, document] of written.entries()) {
    const number = found[at];
    const whole = number === undefined ? withFields(document, at) : itemAt(known, number);
    if (!readsAs(whole, document)) mended.add(at);
    documents.push(whole);
  }
  return { documents, isMended: mended.size > 0 };
}
