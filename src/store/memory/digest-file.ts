import * as v from 'valibot';
import { isRecord, parseJson } from '../../tql/collections.ts';
import type { Knowledge } from '../../tql/memory/entry.ts';
import { readCommit } from '../git/commit.ts';
import { damaged, type ObjectReader, type Oid, readBody, readTree } from '../git/object.ts';
import { Cells, Texts } from '../schemas.ts';
import { checkFormat } from '../settings.ts';

export const DIGEST_FILE = 'digest.json';

const Column = v.object({
  name: v.string(),
  type: v.string(),
  definition: v.optional(v.string()),
  author: v.optional(v.string()),
  confirmed: v.optional(v.boolean()),
  constraints: v.optional(Cells),
  distinctFrom: v.optional(Texts),
  replaces: v.optional(Texts),
});

const Answer = v.object({
  type: v.string(),
  cause: v.optional(v.string()),
  trigger: v.string(),
  columns: Texts,
  question: v.string(),
  options: v.string(),
  effects: v.string(),
  response: v.string(),
});

const Term = v.object({
  phrase: v.string(),
  meaning: v.string(),
  author: v.string(),
  confirmed: v.boolean(),
  distinctFrom: v.optional(Texts),
});

const DigestFile = v.object({
  traces: v.array(
    v.object({
      trace: v.string(),
      commit: v.string(),
      time: v.string(),
      columns: v.array(Column),
      answers: v.array(Answer),
      tasks: v.array(Cells),
      terms: v.optional(v.array(Term)),
      recalledFrom: Texts,
      marks: v.optional(Texts),
    }),
  ),
});

export function parseDigest(text: string | undefined): Knowledge[] {
  const value = parseJson(text);
  if (isRecord(value)) checkFormat('the digest', value.formatVersion);
  if (!v.is(DigestFile, value)) throw damaged(`${DIGEST_FILE} is malformed`);
  return value.traces;
}

export function readDigest(objects: ObjectReader, commit: Oid): Knowledge[] {
  const blob = readTree(objects, readCommit(objects, commit).tree).find(({ name }) => name === DIGEST_FILE)?.oid;
  return parseDigest(blob && readBody(objects, blob, 'blob').toString());
}

/** The entries of every version of a digest. */
export function readDigestHistory(objects: ObjectReader, head: Oid): Knowledge[] {
  const commits = new Set([head]);
  for (const commit of commits) for (const parent of readCommit(objects, commit).parents) commits.add(parent);
  return [...commits].flatMap((commit) => readDigest(objects, commit));
}
