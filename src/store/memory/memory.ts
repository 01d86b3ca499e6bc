import { uniqueBy } from '../../tql/collections.ts';
import { unlessRefused } from '../../tql/errors.ts';
import { hashText } from '../../tql/hash.ts';
import { type Disagreement, findDisagreements } from '../../tql/memory/disagreements.ts';
import { isDigest, type Knowledge, knowledgeOf, LOCAL, type MemoryEntry } from '../../tql/memory/entry.ts';
import { splitAuthor } from '../../tql/model/authorship.ts';
import { FactIndex } from '../disk/cache.ts';
import { readCommit } from '../git/commit.ts';
import type { ObjectReader, Oid } from '../git/object.ts';
import { DIGESTS, decodeName, MAIN, remotePrefix, TRACES } from '../git/ref-names.ts';
import { readSnapshot } from '../history/snapshot.ts';
import { listStates } from '../working/state.ts';
import { headOf } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { readDigest } from './digest-file.ts';

/** The notes of every local trace, fetched trace and published digest. Building it never reads a table. */
export interface Memory {
  /** One entry for each trace: the local version where there is one. */
  current: MemoryEntry[];
  /** Those, and fetched versions that have not been merged. */
  all: MemoryEntry[];
}

function readKnowledge(objects: ObjectReader, commit: Oid, id: string): Knowledge[] {
  const { notes, columns } = readSnapshot(objects, commit);
  const { trace = decodeName(id), author, time } = readCommit(objects, commit);
  return [knowledgeOf(notes, columns, { trace, commit, time, author: splitAuthor(author).name })];
}

/** A commit that holds notes: a trace's, which has an id, or a digest's. */
interface Source {
  id: string | undefined;
  origin: string;
  commit: Oid;
}

function listSources(workspace: Workspace): Source[] {
  const { refs, settings } = workspace;
  const sources: Source[] = [];
  const add = (id: string | undefined, origin: string, find: () => Oid | undefined): void => {
    const commit = unlessRefused(find);
    if (commit) sources.push({ id, origin, commit });
  };
  for (const state of listStates(workspace)) add(state.id, LOCAL, () => headOf(workspace, state));
  for (const { name } of settings.remotes) {
    const prefix = remotePrefix(name);
    for (const id of refs.children(`${prefix}/${TRACES}`))
      add(id, name, () => refs.read(`${prefix}/${TRACES}/${id}/${MAIN}`));
    for (const publisher of refs.children(`${prefix}/${DIGESTS}`).filter((other) => other !== settings.publisher))
      add(undefined, `${name} digest`, () => refs.read(`${prefix}/${DIGESTS}/${publisher}`));
  }
  return uniqueBy(sources, ({ commit }) => commit);
}

/** A damaged trace is left out, since it must not stop every other commit. `verify` and `status` report it. */
export function loadMemory(workspace: Workspace, sources = listSources(workspace)): Memory {
  const { objects } = workspace;
  const index = new FactIndex<Knowledge[]>(workspace.gitdir, 'memory');
  const entries = sources.flatMap(({ id, origin, commit }) => {
    const read = (): Knowledge[] =>
      id === undefined ? readDigest(objects, commit) : readKnowledge(objects, commit, id);
    return (unlessRefused(() => index.get(commit, read)) ?? []).map((knowledge) => ({
      id: id ?? `${commit} ${knowledge.trace}`,
      entry: { ...knowledge, origin },
    }));
  });
  index.save(new Set(sources.map(({ commit }) => commit)));
  // A digest of a version that is here in full is at best a repeat, and at worst out of date.
  const fresh = entries.filter(({ entry }) => !isDigest(entry) || !objects.has(entry.commit));
  return { current: uniqueBy(fresh, ({ id }) => id).map(({ entry }) => entry), all: fresh.map(({ entry }) => entry) };
}

/** Undefined, without loading anything, where no digest has been fetched. */
export function memoryWithDigests(workspace: Workspace): Memory | undefined {
  const sources = listSources(workspace);
  return sources.some(({ id }) => id === undefined) ? loadMemory(workspace, sources) : undefined;
}

/** They are cached under the commits that they follow from, so that `status` need not load the memory each time. */
export function disagreementsIn(workspace: Workspace): Disagreement[] {
  const sources = listSources(workspace);
  if (sources.length < 2 && sources.every(({ id }) => id !== undefined)) return [];
  const key = String(hashText(JSON.stringify(sources)));
  const index = new FactIndex<Disagreement[]>(workspace.gitdir, 'disagreements');
  const found = index.get(key, () => findDisagreements(loadMemory(workspace, sources).current));
  index.save(new Set([key]), 1);
  return found;
}

/** The field by which an operation reports them, which is absent when all agree. */
export function reportOfDisagreements(workspace: Workspace): { disagreements?: Disagreement[] } {
  const disagreements = disagreementsIn(workspace);
  return disagreements.length > 0 ? { disagreements } : {};
}
