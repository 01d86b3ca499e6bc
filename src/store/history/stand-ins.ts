import { type ErrorCode, TqlError } from '../../tql/errors.ts';
import { type Commit, readCommit } from '../git/commit.ts';
import type { ObjectReader, Oid } from '../git/object.ts';
import { decodeName } from '../git/ref-names.ts';
import type { History } from './graph.ts';

// A commit that was made with stock git must stay in the history as it is, or no push could follow it. But its manifest
// may be out of date, and its files anything. So when it is fetched it gets a stand-in: a commit with no parents, which
// holds the document that it amounts to. Whatever reads a document reads that. A stand-in is never pushed.

/** The commit whose tree is this one's document: its stand-in, or itself. */
export function documentOf(objects: ObjectReader, commit: Oid): Commit {
  return readCommit(objects, objects.standIn?.(commit) ?? commit);
}

/** The name that a commit gives its trace, or that it leaves as it was. */
export function statedName(objects: ObjectReader, commit: Oid): string | undefined {
  for (let at: Oid | undefined = commit; at; ) {
    const { trace, parents } = documentOf(objects, at);
    if (trace !== undefined) return trace;
    [at] = parents;
  }
  return undefined;
}

/** The name of a trace at a commit. If none says, it is the one in its id. */
export function nameAt(objects: ObjectReader, commit: Oid, id: string): string {
  return statedName(objects, commit) ?? decodeName(id.replace(/=\d+$/, ''));
}

export function standInMessage(fault: TqlError | undefined): string {
  if (!fault) return 'as it was read';
  // Whatever is wrong inside a remote's files, it is none of the user's that is unreadable.
  const code = fault.code === 'unsafe_path' ? fault.code : 'damaged';
  return `unreadable: ${code}\n\n${fault.message.replace(/\s+/g, ' ')}`;
}

/** Why a commit could not be read, if it could not. Its stand-in then holds what came before it. */
export function faultOf(objects: ObjectReader, commit: Oid): TqlError | undefined {
  const standIn = objects.standIn?.(commit);
  const [, code, message] = (standIn && /^unreadable: (\w+)\n\n(.*)/.exec(readCommit(objects, standIn).message)) || [];
  return message === undefined ? undefined : new TqlError(code as ErrorCode, message, '');
}

/** A commit's parents, with each that cannot be read replaced by its own. */
export function readableParents(objects: ObjectReader, history: History, commit: Oid): Oid[] {
  const reached = new Set(history.parents(commit));
  const readable: Oid[] = [];
  for (const parent of reached) {
    if (faultOf(objects, parent)) for (const older of history.parents(parent)) reached.add(older);
    else readable.push(parent);
  }
  return readable;
}

/** Whether a commit, or any before it, can be read. */
export function hasDocument(objects: ObjectReader, history: History, commit: Oid): boolean {
  return !faultOf(objects, commit) || readableParents(objects, history, commit).length > 0;
}
