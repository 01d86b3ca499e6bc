import type { Batch } from '../../store/operations/failure.ts';
import { describeRemoval, status } from '../../store/operations/status.ts';
import { pull } from '../../sync/operations/pull.ts';
import { describeHeld, push } from '../../sync/operations/push.ts';
import { findRemote } from '../../sync/operations/remotes.ts';
import { sum } from '../../tql/collections.ts';
import { count, few } from '../../tql/wording.ts';
import type { Shell } from './context.ts';
import type { Binding } from './keys.ts';

function moved({ results, failures }: Batch<{ documents: number }>): number {
  if (failures[0]) throw failures[0].error;
  return sum(results.map(({ documents }) => documents));
}

export function remoteBindings({ workspace, connection, attempt, confirm }: Shell): Binding[] {
  const pullAll = async (): Promise<string> => {
    workspace.progress('pulling', 0);
    const pulled = await pull(workspace, connection);
    const documents = moved(pulled);
    const conflicts = sum(pulled.results.map((result) => (result.branch ? 0 : result.conflicts.length)));
    if (documents === 0) return pulled.skipped.length > 0 ? `Skipped ${few(pulled.skipped)}` : 'Already up to date';
    return `Pulled ${count(documents, 'document')}${conflicts > 0 ? `; ${count(conflicts, 'conflict')} to settle with m` : ''}`;
  };
  const pushAll = async (): Promise<string> => {
    const { warned, memoryOnly, name } = findRemote(workspace);
    if (!warned && !memoryOnly && !(await confirm(`Pushing sends every row of the tables to ${name}. Push?`)))
      return 'Nothing was pushed';
    for (const { trace, removal, held } of memoryOnly ? [] : (await status(workspace)).traces) {
      if (removal && !held && !(await confirm(`An edit of ${trace} ${describeRemoval(removal)}. Push?`)))
        return 'Nothing was pushed';
    }
    workspace.progress('pushing', 0);
    const pushed = await push(workspace, connection);
    const outcome = pushed.published ? 'Published the confirmed notes' : `Pushed ${count(moved(pushed), 'document')}`;
    return pushed.held.length > 0 ? `${outcome}; ${describeHeld(pushed.held)}` : outcome;
  };
  return [
    { keys: ['p'], help: "pull the team's changes", hint: 'pull', run: () => attempt(pullAll) },
    { keys: ['P'], help: 'push yours', hint: 'push', run: () => attempt(pushAll) },
  ];
}
