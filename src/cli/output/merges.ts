import { openTrace } from '../../store/history/trace.ts';
import type { MergeResult } from '../../store/merge/integrate.ts';
import { sum } from '../../tql/collections.ts';
import { type Conflict, describePlace } from '../../tql/merge/conflict.ts';
import { count } from '../../tql/wording.ts';
import { shortAuthor } from '../../tui/text/figures.ts';
import { grid } from '../../tui/text/grid.ts';
import { hanging, type Line, toned } from '../../tui/text/line.ts';
import type { Cli } from '../cli.ts';
import { openUi } from '../open-ui.ts';
import { shellWord } from './results.ts';

const MOST_SHOWN = 10;

export function conflictLines(conflict: Conflict, width: number): Line[] {
  const sides = conflict.sides.map(({ author, value }, index) => [
    String(index + 1),
    toned('name', shortAuthor(author)),
    value ?? toned('dim', '(deleted)'),
  ]);
  const base = conflict.base ? [['', toned('dim', 'base'), toned('dim', conflict.base)]] : [];
  return [
    [],
    ['  ', toned('bold', describePlace(conflict)), '  ', toned('warn', conflict.id)],
    ...grid([...base, ...sides], { width, indent: '    ', wraps: true }),
  ];
}

export function hintAtResolving(cli: Cli, trace: string, { id }: Conflict): void {
  cli.hint(`tqlstore ui, or tqlstore resolve ${shellWord(trace)} ${id} --take 1`);
}

export function mergeLines(
  { trace, branch, outcome, documents, changes, conflicts }: MergeResult,
  source: string,
  width: number,
): Line[] {
  const verb = { 'up-to-date': '', 'fast-forward': 'took', merged: 'merged', new: 'new, with' }[outcome];
  const summary = verb
    ? `${verb} ${count(documents, 'document')} from ${source}${branch ? ` into branch ${branch}` : ''}`
    : 'already up to date';
  const text = [
    summary,
    toned('bad', conflicts.length > 0 ? `, ${count(conflicts.length, 'conflict')}` : ''),
    toned('dim', changes.length > 0 ? ` (${changes.join(', ')})` : ''),
  ];
  return [
    ...hanging([toned('name', trace), '  '], text, width),
    ...conflicts.slice(0, MOST_SHOWN).flatMap((conflict) => conflictLines(conflict, width)),
    ...(conflicts.length > MOST_SHOWN ? [[], [`  and ${conflicts.length - MOST_SHOWN} more`]] : []),
    ...(conflicts.length > 0 ? [[]] : []),
  ];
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
    total = sum(here.map((result) => openTrace(cli.workspace, result.trace).snapshot().conflicts.length));
  } else if (first) hintAtResolving(cli, trace, first);
  for (const { trace: name, branch = '' } of dryRun ? [] : elsewhere)
    cli.hint(`to settle the conflicts on ${branch}, first run tqlstore switch ${shellWord(name)} ${shellWord(branch)}`);
  cli.found(total + elsewhere.length);
}
