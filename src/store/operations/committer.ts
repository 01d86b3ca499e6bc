import type { ReadingOptions } from '../../tql/csv/dialect.ts';
import { sameFacet } from '../../tql/model/facets.ts';
import { hasConstraints, violations } from '../../tql/table/constraints.ts';
import { Table } from '../../tql/table/table.ts';
import { count, shorten } from '../../tql/wording.ts';
import { type EditOptions, editTrace } from '../edit/edit-trace.ts';
import type { CommitResult, TraceEdit } from '../edit/trace-edit.ts';
import { Recaller } from '../memory/recall.ts';
import type { TraceState } from '../working/state.ts';
import type { Workspace } from '../workspace.ts';
import { changesRecallableNotes } from './change.ts';
import { followMoves, followOrigins, type Move } from './follow-origins.ts';

/** A trace or a source to commit, and whether the user named it rather than a folder around it. */
export interface Target {
  name: string;
  isNamed: boolean;
}

export interface Recording {
  message?: string;
  reading?: ReadingOptions;
  asIs?: boolean;
  sheets?: string[];
  /** Refuses a table whose last record is cut short. */
  whole?: boolean;
  growing?: EditOptions['growing'];
  /** Keeps new traces from being pushed until someone names them. */
  holdsNew?: boolean;
  /** Asked just before each trace is read; one that is not ready is passed over. */
  isReady?(name: string): boolean;
  onCommit?(result: CommitResult): void;
}

/** Commits traces one after another, and then passes their new names and notes on to the traces that recalled them. */
export class Committer {
  private readonly recaller: Recaller;
  private readonly origins: string[] = [];
  private readonly moves: Move[] = [];

  constructor(
    readonly workspace: Workspace,
    private readonly onCommit: Recording['onCommit'],
  ) {
    this.recaller = new Recaller(workspace);
  }

  /** Commits a trace's working files under `name`, and whatever `work` then adds. */
  async commit(
    state: TraceState,
    name: string,
    options: EditOptions,
    work: (edit: TraceEdit, enrich: EditOptions['enrich']) => Promise<void>,
  ): Promise<CommitResult> {
    const enrich: EditOptions['enrich'] = (snapshot, isNew) =>
      this.recaller.enrich({ ...state, name }, snapshot, isNew);
    const { result, isOrigin } = await editTrace(
      this.workspace,
      state,
      { ...options, enrich, rename: name, resumesTracking: true, isCommit: true },
      async (edit) => {
        await work(edit, enrich);
        if (edit.isChanged) warnOfViolations(edit);
        return { result: edit.result(), isOrigin: changesRecallableNotes(edit) };
      },
    );
    this.moves.push({ from: state.name, to: name });
    if (result.changed) this.onCommit?.(result);
    if (isOrigin) {
      this.origins.push(name);
      this.recaller.forget();
    }
    return result;
  }

  async finish(): Promise<void> {
    await followMoves(this.workspace, this.moves);
    await followOrigins(this.workspace, this.origins);
  }
}

/** Under unchanged constraints only new chunks are checked, so the cost follows the size of the edit. */
function warnOfViolations({ workspace, state, snapshot, original }: TraceEdit): void {
  if (!hasConstraints(snapshot.notes)) return;
  const checked = new Set(
    original && sameFacet(original.notes.structure, snapshot.notes.structure) ? original.stored.blobs : [],
  );
  const fresh = new Table({
    ...snapshot.table.source,
    chunks: snapshot.table.chunks.filter(({ id }) => !checked.has(id)),
  });
  let total = 0;
  let example = '';
  for (const { column, value, rule } of violations(fresh, snapshot.notes)) {
    total++;
    example ||= rule === 'column' ? `${column} is missing` : `"${shorten(value, 30)}" in ${column} breaks ${rule}`;
  }
  if (total > 0)
    workspace.notify(
      'warning',
      state.name,
      `${count(total, 'violation')} of confirmed @structure: ${example}; see \`tqlstore check\``,
    );
}
