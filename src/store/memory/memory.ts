import { uniqueBy } from '../../tql/collections.ts';
import { TqlError } from '../../tql/errors.ts';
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

export function loadMemory(workspace: Workspace): Memory {
  const { objects, refs, settings } = workspace;
  const index = new FactIndex<Knowledge[]>(workspace.gitdir, 'memory');
  const used = new Set<string>();
  const entries: { id: string; entry: MemoryEntry }[] = [];
  const add = (id: string, origin: string, find: () => Oid | undefined, read: (commit: Oid) => Knowledge[]): void => {
    try {
      const commit = find();
      if (!commit || used.has(commit)) return;
      used.add(commit);
      for (const knowledge of index.get(commit, () => read(commit)))
        entries.push({ id: id || `${commit} ${knowledge.trace}`, entry: { ...knowledge, origin } });
    } catch (error) {
      // One damaged trace must not stop every other commit. `verify` and `status` report it.
      if (!(error instanceof TqlError)) throw error;
    }
  };

  for (const state of listStates(workspace))
    add(
      state.id,
      LOCAL,
      () => headOf(workspace, state),
      (commit) => readKnowledge(objects, commit, state.id),
    );
  for (const { name } of settings.remotes) {
    const prefix = remotePrefix(name);
    for (const id of refs.children(`${prefix}/${TRACES}`)) {
      add(
        id,
        name,
        () => refs.read(`${prefix}/${TRACES}/${id}/${MAIN}`),
        (commit) => readKnowledge(objects, commit, id),
      );
    }
    for (const publisher of refs.children(`${prefix}/${DIGESTS}`).filter((other) => other !== settings.publisher)) {
      add(
        '',
        `${name} digest`,
        () => refs.read(`${prefix}/${DIGESTS}/${publisher}`),
        (commit) => readDigest(objects, commit),
      );
    }
  }
  index.save(used);
  // A digest of a version that is here in full is at best a repeat, and at worst out of date.
  const fresh = entries.filter(({ entry }) => !isDigest(entry) || !objects.has(entry.commit));
  return { current: uniqueBy(fresh, ({ id }) => id).map(({ entry }) => entry), all: fresh.map(({ entry }) => entry) };
}

export function disagreementsIn(workspace: Workspace): Disagreement[] {
  return findDisagreements(loadMemory(workspace).current);
}

/** The field by which an operation reports them, which is absent when all agree. */
export function reportOfDisagreements(workspace: Workspace): { disagreements?: Disagreement[] } {
  const disagreements = disagreementsIn(workspace);
  return disagreements.length > 0 ? { disagreements } : {};
}
