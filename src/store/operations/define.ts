import { TqlError } from '../../tql/errors.ts';
import { isProvisional } from '../../tql/model/authorship.ts';
import { cell } from '../../tql/model/facets.ts';
import { labelledRows, upsert } from '../../tql/model/rows.ts';
import { tableColumnName } from '../../tql/table/find.ts';
import type { CommitResult } from '../edit/trace-edit.ts';
import { changedMeanwhile } from '../working/file.ts';
import type { Workspace } from '../workspace.ts';
import type { Guarded } from './cells.ts';
import { type ChangeOptions, changeTrace, revisedSnapshot } from './change.ts';

export interface DefineOptions extends ChangeOptions, Guarded {
  column: string;
  definition: string;
  /** False records a proposal, and refuses to replace a person's definition. */
  confirmed?: boolean;
}

/**
 * Sets and confirms a column's meaning.
 *
 * @example
 * await define(workspace, { trace: 'sales', column: 'amount', definition: 'Net of fees, in US dollars' });
 */
export async function define(workspace: Workspace, options: DefineOptions): Promise<CommitResult> {
  const { definition, confirmed = true } = options;
  const message = options.message ?? `${confirmed ? 'define' : 'propose a definition of'} ${options.column}`;
  const { commit } = await changeTrace(workspace, options, async (edit) => {
    const { notes } = edit.snapshot;
    const column = tableColumnName(edit.snapshot, options.column);
    const present = labelledRows('meaning', notes.meaning).get(column);
    if (options.expected !== undefined && cell(present, 'definition') !== options.expected)
      throw changedMeanwhile(`the definition of ${column}`);
    if (!confirmed && present?.definition && !isProvisional(present)) {
      throw new TqlError(
        'exists',
        `a person has already defined ${column}`,
        'a proposal cannot replace that; ask them to change it',
      );
    }
    const row = { column, definition, user_confirmed: definition && String(confirmed), source: workspace.authorName };
    const next = await revisedSnapshot(edit, upsert(notes, 'meaning', row));
    await edit.record(
      next.withoutConflicts((conflict) => conflict.facet === 'meaning' && conflict.row === column),
      message,
    );
  });
  return commit;
}
