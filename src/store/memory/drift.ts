import { findDrift, impressionsOf, SCALE_DRIFT } from '../../tql/detect/drift.ts';
import { unlessRefused } from '../../tql/errors.ts';
import type { Knowledge, MemoryEntry } from '../../tql/memory/entry.ts';
import { areNamedAlike } from '../../tql/memory/names.ts';
import type { Finding } from '../../tql/questions/raise.ts';
import { scaleInText } from '../../tql/questions/scales.ts';
import type { Table } from '../../tql/table/table.ts';
import { readState, type TraceState } from '../working/state.ts';
import { traceOf } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { recallableBy } from './sources.ts';

export function statesScale({ columns, answers }: Knowledge): boolean {
  return (
    answers.some(({ type, cause }) => type === 'unit_scale' && cause !== SCALE_DRIFT) ||
    columns.some(({ definition, confirmed }) => confirmed && scaleInText(definition ?? ''))
  );
}

/** How a new table differs from an earlier one. Evidence tells of that one's values, so all its notes must be recallable. */
export function driftSince(workspace: Workspace, own: TraceState, table: Table, earlier: MemoryEntry): Finding[] {
  const { trace: name } = earlier;
  const state = recallableBy(workspace, own, [earlier]).includes(earlier) ? readState(workspace, name) : undefined;
  if (!state) return [];
  // A damaged trace is reported by `verify` and `status`, and must not stop this commit.
  const findings = unlessRefused(() => {
    const impressions = impressionsOf(traceOf(workspace, state).snapshot().table);
    return findDrift(impressionsOf(table), { name, impressions, isSeries: areNamedAlike(own.name, name) });
  });
  return findings ?? [];
}
