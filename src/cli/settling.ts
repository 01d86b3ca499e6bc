import { TraceView } from '../store/operations/browse.ts';
import type { MergeResult } from '../store/operations/merge.ts';
import { sum } from '../tql/collections.ts';
import { type Conflict, holdsRows } from '../tql/merge/conflict.ts';
import { count } from '../tql/wording.ts';
import type { Cli } from './cli.ts';
import { openUi } from './open-ui.ts';
import { shellWord } from './output/results.ts';

export function hintAtResolving(cli: Cli, trace: string, conflict: Conflict): void {
  const others = holdsRows(conflict) ? '; --both keeps both rows' : '';
  cli.hint(`tqlstore ui, or tqlstore resolve ${shellWord(trace)} ${conflict.id} --take 1${others}`);
}

/** Sets the exit code for conflicts, and on a terminal offers to settle them at once. */
export async function followUp(cli: Cli, results: readonly MergeResult[], dryRun = false): Promise<void> {
  const disputed = results.filter(({ conflicts }) => conflicts.length > 0);
  const here = disputed.filter(({ branch }) => !branch);
  const elsewhere = disputed.filter(({ branch }) => branch);
  let total = sum(here.map(({ conflicts }) => conflicts.length));
  const { trace = '', conflicts: [first] = [] } = here[0] ?? {};
  if (dryRun) cli.hint('this was a dry run; nothing was changed');
  else if (
    first &&
    cli.isInteractive &&
    /^y/i.test(await cli.prompt(`Settle ${count(total, 'conflict')} now? [y/N] `))
  ) {
    await openUi(cli, trace);
    total = sum(here.map((result) => new TraceView(cli.workspace, result.trace).document().conflicts.length));
  } else if (first) hintAtResolving(cli, trace, first);
  for (const { trace: name, branch = '' } of dryRun ? [] : elsewhere)
    cli.hint(`to settle the conflicts on ${branch}, first run tqlstore switch ${shellWord(name)} ${shellWord(branch)}`);
  cli.found(total + elsewhere.length);
}
