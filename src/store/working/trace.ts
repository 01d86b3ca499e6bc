import { TqlError } from '../../tql/errors.ts';
import { type Conflict, describePlace } from '../../tql/merge/conflict.ts';
import { isOnTerm } from '../../tql/model/terms.ts';
import { count, few, nearest } from '../../tql/wording.ts';
import { damaged, type ObjectReader, type Oid } from '../git/object.ts';
import { branchOf, branchRef, HEADS, remotePrefix, traceRefs } from '../git/ref-names.ts';
import { History } from '../history/graph.ts';
import { readSnapshot, type Snapshot } from '../history/snapshot.ts';
import { faultOf } from '../history/stand-ins.ts';
import type { Workspace } from '../workspace.ts';
import { effectiveState } from './journal.ts';
import { findState } from './lookup.ts';
import type { TraceState } from './state.ts';

/** A trace as it stood when it was opened. Reading takes no lock, since nothing that a ref names ever changes. */
export class Trace {
  readonly name: string;
  private graph: History | undefined;

  constructor(
    readonly workspace: Workspace,
    readonly state: TraceState,
    readonly head: Oid,
    readonly objects: ObjectReader = workspace.objects,
  ) {
    this.name = state.name;
  }

  get history(): History {
    this.graph ??= new History(this.objects, this.workspace.gitdir, this.state.id);
    return this.graph;
  }

  get documents(): Oid[] {
    return this.history.documents(this.head);
  }

  snapshot(commit = this.head): Snapshot {
    return readSnapshot(this.objects, commit);
  }

  /** The heads of this trace's branches, local ones as `main` and fetched ones as `origin/main`. */
  branches(): Map<string, Oid> {
    const { refs, settings } = this.workspace;
    const under = (prefix: string, label: string): [string, Oid][] =>
      Array.from(refs.list(traceRefs(this.state.id, prefix)), ([ref, oid]) => [label + branchOf(ref), oid]);
    return new Map([
      ...settings.remotes.flatMap(({ name }) => under(remotePrefix(name), `${name}/`)),
      ...under(HEADS, ''),
    ]);
  }

  /** The commit of a document number, a commit id or its prefix, `HEAD`, `HEAD~2`, a branch or `origin/main`. */
  resolve(revision: string | number = 'HEAD'): Oid {
    const [, start = '', steps = ''] = /^(.*?)((?:~\d*|\^)*)$/s.exec(String(revision)) ?? [];
    let commit: Oid | undefined = this.named(start);
    for (const [, digits] of steps.matchAll(/~(\d+)|./g)) {
      for (let left = Number(digits ?? 1); commit && left > 0; left--) commit = this.history.parents(commit)[0];
    }
    const fault = commit && faultOf(this.objects, commit);
    if (fault)
      this.workspace.notify(
        'warning',
        this.name,
        `revision ${revision} cannot be read, so what came before it stands in: ${fault.message}`,
      );
    if (commit) return commit;
    const close = /^\d+$/.test(start) || steps ? undefined : nearest(start, [...this.branches().keys()]);
    const range = `it has ${count(this.documents.length, 'document')}, numbered from 0; \`tqlstore log\` lists them`;
    throw new TqlError(
      'not_found',
      `${this.name} has no revision "${revision}"`,
      close ? `did you mean "${close}"?` : range,
    );
  }

  private named(text: string): Oid | undefined {
    if (text === 'HEAD') return this.head;
    const numbered = /^\d+$/.test(text) ? this.documents[Number(text)] : undefined;
    if (numbered) return numbered;
    const branches = this.branches();
    if (branches.has(text) || !/^[0-9a-f]{4,40}$/.test(text)) return branches.get(text);
    const commits = [...branches.values()].flatMap((head) => this.history.documents(head));
    const [match, rival] = new Set(commits.filter((commit) => commit.startsWith(text)));
    if (rival) throw new TqlError('ambiguous', `several commits start with ${text}`, 'give more of the id');
    return match;
  }
}

export function headOf(workspace: Workspace, { id, branch }: TraceState): Oid | undefined {
  return workspace.refs.read(branchRef(id, branch));
}

export function traceOf(workspace: Workspace, written: TraceState): Trace {
  const state = effectiveState(workspace, written);
  const head = headOf(workspace, state);
  if (!head) throw damaged(`${state.name} has lost its branch ${state.branch}`);
  return new Trace(workspace, state, head);
}

/** Opens a trace by its name, the path of one of its files, or a short form. */
export function openTrace(workspace: Workspace, name: string | undefined): Trace {
  return traceOf(workspace, findState(workspace, name));
}

export function openRevision(
  workspace: Workspace,
  options: { trace?: string; revision?: string | number },
): { trace: Trace; commit: string; snapshot: Snapshot } {
  const trace = openTrace(workspace, options.trace);
  const commit = trace.resolve(options.revision);
  return { trace, commit, snapshot: trace.snapshot(commit) };
}

export function conflictDoubts(conflicts: readonly Conflict[]): string[] {
  if (conflicts.length === 0) return [];
  const places = few(conflicts.map(describePlace), 3);
  return [
    `${places} ${conflicts.length > 1 ? 'are' : 'is'} in conflict, and only one side is shown; see \`tqlstore conflicts\``,
  ];
}

/** A definition changes no figure, and a term only those of the questions that use it. */
export function conflictsOnFigures(conflicts: readonly Conflict[]): Conflict[] {
  return conflicts.filter((conflict) => conflict.facet !== 'meaning' && !isOnTerm(conflict));
}

export function warnOfConflicts({ workspace, name }: Trace, conflicts: readonly Conflict[]): void {
  for (const doubt of conflictDoubts(conflicts)) workspace.notify('warning', name, doubt);
}
