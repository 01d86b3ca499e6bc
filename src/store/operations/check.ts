import { type Violation, violations } from '../../tql/table/constraints.ts';
import { count } from '../../tql/wording.ts';
import { editTrace } from '../edit/edit-trace.ts';
import { reportReading } from '../table/progress.ts';
import { selectStates } from '../working/lookup.ts';
import type { Workspace } from '../workspace.ts';
import { type Batch, eachTrace } from './failure.ts';

export type TraceViolation = Violation & { trace: string };

const MOST_LISTED = 100_000;

/**
 * Validates tables, as they are in the working files, against their confirmed `@structure` rows.
 *
 * @example
 * const { results } = await check(workspace, { trace: 'sales' });
 */
export function check(workspace: Workspace, options: { trace?: string } = {}): Promise<Batch<TraceViolation>> {
  return eachTrace(selectStates(workspace, options.trace), (state) =>
    editTrace(workspace, state, { dryRun: true }, async ({ snapshot }) => {
      const found: TraceViolation[] = [];
      let total = 0;
      reportReading(workspace, `checking ${state.name}`, [snapshot], () => {
        for (const violation of violations(snapshot.table, snapshot.notes))
          if (++total <= MOST_LISTED) found.push({ trace: state.name, ...violation });
      });
      if (total > MOST_LISTED)
        workspace.notify(
          'warning',
          state.name,
          `only the first ${count(MOST_LISTED, 'violation')} of ${total} are listed`,
        );
      return found;
    }),
  );
}
