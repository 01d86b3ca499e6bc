import { uniqueBy } from '../../tql/collections.ts';
import { findDrift, impressionsOf } from '../../tql/detect/drift.ts';
import { TqlError } from '../../tql/errors.ts';
import type { Knowledge } from '../../tql/memory/entry.ts';
import { areNamedAlike } from '../../tql/memory/likeness.ts';
import type { Finding } from '../../tql/questions/raise.ts';
import { scaleInText } from '../../tql/questions/scales.ts';
import type { Table } from '../../tql/table/table.ts';
import { readState } from '../working/state.ts';
import { traceOf } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';

export function statesScale({ columns, answers }: Knowledge): boolean {
  return (
    answers.some(({ type }) => type === 'unit_scale') ||
    columns.some(({ definition, confirmed }) => confirmed && scaleInText(definition ?? ''))
  );
}

/** How a new table differs from some earlier traces. Where they show the same drift, the first is cited. */
export function driftFromEarlier(
  workspace: Workspace,
  name: string,
  table: Table,
  earlier: readonly string[],
): Finding[] {
  if (earlier.length === 0) return [];
  const impressions = impressionsOf(table);
  const findings = earlier.flatMap((trace) => {
    const state = readState(workspace, trace);
    try {
      const before = state && impressionsOf(traceOf(workspace, state).snapshot().table);
      return before
        ? findDrift(impressions, { name: trace, impressions: before, isSeries: areNamedAlike(name, trace) })
        : [];
    } catch (error) {
      // A damaged trace is reported by `verify` and `status`, and must not stop this commit.
      if (error instanceof TqlError) return [];
      throw error;
    }
  });
  return uniqueBy(findings, ({ subject, cause }) => `${cause} ${subject}`);
}
