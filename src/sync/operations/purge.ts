import { type Failure, failureOf, toTqlError } from '../../store/operations/failure.ts';
import { beginPurge, erasePurged } from '../../store/operations/purge.ts';
import { type PurgePlan, planPurge } from '../../store/operations/purge-plan.ts';
import type { Workspace } from '../../store/workspace.ts';
import { TqlError } from '../../tql/errors.ts';
import { sendPurges } from '../remote/purges.ts';
import { visit } from '../remote/visit.ts';
import type { Connection } from '../transport/transport.ts';
import { findRemote } from './remotes.ts';

export interface PurgeOptions extends Connection {
  /** Its whole name, with or without folders and extension. */
  trace: string;
  /** Without it, nothing is changed, and the result says what would be. */
  yes?: boolean;
  /** Leaves the remotes as they are, and leaves no mark. */
  local?: boolean;
}

export interface PurgeResult extends PurgePlan {
  purged: boolean;
  /** One for each remote that may still hold the trace. Every later push there tries again. */
  failures: Failure[];
}

/**
 * Removes a trace's whole history here and from every remote, for good. Its working files stay.
 *
 * @example
 * const { remotes, failures } = await purge(workspace, { trace: 'salaries.csv', yes: true });
 */
export async function purge(workspace: Workspace, options: PurgeOptions): Promise<PurgeResult> {
  const { plan, purge: record, commits } = planPurge(workspace, options);
  if (!options.yes) return { ...plan, purged: false, failures: [] };
  await beginPurge(workspace, record, plan.remotes, commits);
  const failures: Failure[] = [];
  for (const name of plan.remotes) {
    try {
      const refused = await visit(workspace, findRemote(workspace, name), options, sendPurges);
      failures.push(...refused.filter(({ trace }) => trace === plan.trace));
    } catch (thrown) {
      const { code, message } = toTqlError(thrown);
      if (!code.startsWith('remote_')) throw thrown;
      const hint = 'it is gone from this machine; run the purge again, or push, once the remote can be reached';
      failures.push(failureOf(plan.trace, new TqlError(code, `${name} may still hold it: ${message}`, hint)));
    }
  }
  await erasePurged(workspace);
  return { ...plan, purged: true, failures };
}
