import { isReadFromSource } from '../../tql/message.ts';
import { readCommit } from '../git/commit.ts';
import type { ObjectReader, Oid } from '../git/object.ts';
import type { History } from './graph.ts';

// A source's save is a document that holds a table exactly as the source did. Its first parent holds the table that the same
// source gave the time before. Its message marks it, so that a teammate who names a copy of the source finds it too.

export function isSourceSave(objects: ObjectReader, commit: Oid): boolean {
  return isReadFromSource(readCommit(objects, commit).message);
}

export function newestSourceSave(objects: ObjectReader, history: History, head: Oid): Oid | undefined {
  return history.documents(head).findLast((commit) => isSourceSave(objects, commit));
}

/**
 * What a source last gave to the branch that ends in `head`. That is `base`, unless it was read on another branch, or a
 * crash kept it from landing.
 */
export function baseOnBranch(objects: ObjectReader, history: History, head: Oid, base: Oid): Oid | undefined {
  const onBranch = new Set(history.documents(head));
  let commit: Oid | undefined = base;
  while (commit && !onBranch.has(commit))
    commit = isSourceSave(objects, commit) ? history.parents(commit)[0] : newestSourceSave(objects, history, commit);
  return commit;
}
