import { unique } from '../../tql/collections.ts';
import { TqlError } from '../../tql/errors.ts';
import { readCommit } from '../git/commit.ts';
import { DamagedObject, FOLDER_MODE, type Oid, readBody, readContents } from '../git/object.ts';
import { branchRef, DIGESTS, decodeName, TRACES } from '../git/ref-names.ts';
import { History } from '../history/graph.ts';
import { readSnapshot } from '../history/snapshot.ts';
import { documentOf } from '../history/stand-ins.ts';
import { writtenStates } from '../working/state.ts';
import type { Workspace } from '../workspace.ts';

/** Something in the store that cannot be read. */
export interface Damage {
  /** An object's id, or a ref's name. */
  object: string;
  problem: string;
  /** The documents that need it. A number is left out where the damage hides it. */
  affected: { trace: string; documents: number[] }[];
}

export interface VerifyResult {
  objects: number;
  documents: number;
  damage: Damage[];
}

type Fault = readonly [object: string, problem: string];

/** Reads every object once, however many documents share it. */
class Inspection {
  readonly seen = new Map<Oid, Fault[]>();

  constructor(private readonly workspace: Workspace) {}

  object(oid: Oid, read: () => Fault[]): Fault[] {
    let faults = this.seen.get(oid);
    if (!faults) {
      faults = attempt(oid, read);
      this.seen.set(oid, faults);
      this.workspace.progress('verifying', this.seen.size);
    }
    return faults;
  }

  tree(oid: Oid): Fault[] {
    const { objects } = this.workspace;
    return this.object(oid, () =>
      readContents(objects, oid).flatMap((entry) =>
        entry.mode === FOLDER_MODE
          ? this.tree(entry.oid)
          : this.object(entry.oid, () => readBody(objects, entry.oid, 'blob') && []),
      ),
    );
  }

  commit(oid: Oid, isDocument: boolean): Fault[] {
    const { objects } = this.workspace;
    return this.object(oid, () => {
      const faults = unique([readCommit(objects, oid).tree, documentOf(objects, oid).tree]).flatMap((tree) =>
        this.tree(tree),
      );
      return faults.length === 0 && isDocument ? readSnapshot(objects, oid).stored.blobs && [] : faults;
    });
  }
}

function attempt(subject: string, read: () => Fault[]): Fault[] {
  try {
    return read();
  } catch (error) {
    if (error instanceof DamagedObject) return [[error.oid, error.problem]];
    if (error instanceof TqlError) return [[subject, error.message]];
    throw error;
  }
}

/** The commits below a head in document order or, where a damaged one hides the rest, those that can be reached. */
function commitsOf(workspace: Workspace, id: string, head: Oid): { commits: Oid[]; isNumbered: boolean } {
  let commits: Oid[] = [];
  const faults = attempt(head, () => {
    commits = new History(workspace.objects, workspace.gitdir, id).documents(head);
    return [];
  });
  if (faults.length === 0) return { commits, isNumbered: true };
  const reached = new Set([head]);
  for (const oid of reached) {
    attempt(oid, () => {
      for (const parent of readCommit(workspace.objects, oid).parents) reached.add(parent);
      return [];
    });
  }
  return { commits: [...reached], isNumbered: false };
}

/**
 * Checks every object against its id, and that every document can be read.
 *
 * @example
 * const { damage } = await verify(workspace);
 */
export async function verify(workspace: Workspace): Promise<VerifyResult> {
  const inspection = new Inspection(workspace);
  const states = writtenStates(workspace);
  const names = new Map(states.map(({ id, name }) => [id, name]));
  const damage = new Map<string, Damage>();
  const documents = new Set<Oid>();
  const report = (faults: Fault[], trace: string, document?: number): void => {
    for (const [object, problem] of faults) {
      const entry = damage.get(object) ?? { object, problem, affected: [] };
      damage.set(object, entry);
      if (!entry.affected.some((other) => other.trace === trace)) entry.affected.push({ trace, documents: [] });
      const numbers = entry.affected.find((other) => other.trace === trace)?.documents;
      if (document !== undefined && !numbers?.includes(document)) numbers?.push(document);
    }
  };

  const refs = new Set(workspace.refs.names('refs'));
  for (const { id, branch, name, files } of states) {
    if (files.main && !refs.has(branchRef(id, branch))) report([[branchRef(id, branch), 'missing']], name);
  }
  for (const ref of refs) {
    const [, remote, kind, id = ''] =
      new RegExp(`^refs/(?:heads|remotes/([^/]+))/(${TRACES}|${DIGESTS})/([^/]+)`).exec(ref) ?? [];
    if (!kind) continue;
    const trace = kind === DIGESTS ? `digest ${id}` : (names.get(id) ?? decodeName(id));
    const faults = attempt(ref, () => {
      const { commits, isNumbered } = commitsOf(workspace, id, workspace.refs.read(ref) ?? '');
      for (const [number, commit] of commits.entries()) {
        if (!remote || !documents.has(commit))
          report(
            inspection.commit(commit, kind === TRACES),
            remote ? `${trace} on ${remote}` : trace,
            isNumbered ? number : undefined,
          );
        if (kind === TRACES) documents.add(commit);
      }
      return [];
    });
    report(faults, trace);
  }
  return { objects: inspection.seen.size, documents: documents.size, damage: [...damage.values()] };
}
