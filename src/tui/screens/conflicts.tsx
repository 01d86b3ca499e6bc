import type { ReactElement } from 'react';
import { resolve } from '../../store/operations/conflicts.ts';
import { type Conflict, describePlace, holdsRows } from '../../tql/merge/conflict.ts';
import type { Resolution } from '../../tql/merge/resolve.ts';
import { sampleValues } from '../../tql/table/sample.ts';
import type { Table } from '../../tql/table/table.ts';
import { count } from '../../tql/wording.ts';
import { useShell } from '../shell/context.ts';
import { useKeyed, useTrace } from '../shell/hooks.ts';
import { offeredRows, reasonFor } from '../text/conflict.ts';
import { shortAuthor, shortTime } from '../text/figures.ts';
import { type Dispute, MergeScreen } from './merge.tsx';

function titleOf(conflict: Conflict): string {
  const { facet, kind, row, column } = conflict;
  if (kind === 'column') return `What becomes of the column ${column}?`;
  if (holdsRows(conflict)) return `Which row belongs at ${describePlace({ ...conflict, column: null })}?`;
  if (kind === 'row') return `${describePlace(conflict)} was edited on one side and deleted on the other`;
  return facet === 'meaning' && column === 'definition'
    ? `What does ${row} mean?`
    : `Which value belongs in ${describePlace(conflict)}?`;
}

function disputeOf(conflict: Conflict, table: Table, ownSide: string | undefined): Dispute {
  const { id, facet, kind, row, column, base } = conflict;
  const keeping = facet === 'table' ? 'keep both rows' : 'keep both texts';
  return {
    id,
    title: titleOf(conflict),
    reason: reasonFor(conflict),
    base,
    rows: holdsRows(conflict) ? offeredRows(conflict) : undefined,
    sides: conflict.sides.map(({ author, commit, time, value }) => ({
      heading: `${shortAuthor(author)}${commit === ownSide ? ' (yours)' : ''}`,
      detail: shortTime(time),
      value,
    })),
    samples: () => sampleValues(table, (facet === 'table' ? column : row) ?? ''),
    both: kind === 'cell' ? keeping : `keep the ${kind}`,
    takesText: kind !== 'row' && !holdsRows(conflict),
    combines: conflict.combined !== undefined,
  };
}

/** The merge screen for one trace's conflicts. */
export function ConflictsScreen({ name }: { name: string }): ReactElement {
  const { workspace } = useShell();
  const trace = useTrace(name);
  const disputes = useKeyed(trace.head, () => {
    const { table, conflicts } = trace.document();
    return conflicts.map((conflict) => disputeOf(conflict, table, trace.ownSide(conflict.id)));
  });
  const commit = async (decisions: Map<string, Resolution>): Promise<string> => {
    const { document } = await resolve(workspace, { trace: name, choices: Object.fromEntries(decisions) });
    return `Settled ${count(decisions.size, 'conflict')} in document ${document}; press P to share it`;
  };
  return <MergeScreen title={`${trace.name} · Merge`} disputes={disputes} commit={commit} />;
}
