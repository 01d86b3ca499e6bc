import type { MergeResult } from '../../store/operations/merge.ts';
import { type Conflict, describePlace } from '../../tql/merge/conflict.ts';
import { count } from '../../tql/wording.ts';
import { offeredRows, reasonFor, rivalLines } from '../../tui/text/conflict.ts';
import { shortAuthor } from '../../tui/text/figures.ts';
import { grid } from '../../tui/text/grid.ts';
import { hanging, type Line, toned } from '../../tui/text/line.ts';

const MOST_SHOWN = 10;

const INDENT = '    ';

function sideLines(conflict: Conflict, width: number): Line[] {
  const rows = offeredRows(conflict);
  if (rows.length > 0) {
    const headings = conflict.sides.map(({ author }, index) => `${index + 1} ${shortAuthor(author)}`);
    return rivalLines(rows, conflict.combined ? [...headings, '--combine'] : headings, width, INDENT);
  }
  const sides = conflict.sides.map(({ author, value }, index) => [
    String(index + 1),
    toned('name', shortAuthor(author)),
    value || toned('dim', value === null ? '(deleted)' : '(blank)'),
  ]);
  const base = conflict.base ? [['', toned('dim', 'base'), toned('dim', conflict.base)]] : [];
  return grid([...base, ...sides], { width, indent: INDENT, wraps: true });
}

export function conflictLines(conflict: Conflict, width: number): Line[] {
  const reason = reasonFor(conflict);
  return [
    [],
    ['  ', toned('bold', describePlace(conflict)), '  ', toned('warn', conflict.id)],
    ...(reason ? hanging([INDENT], [reason], width) : []),
    ...sideLines(conflict, width),
  ];
}

/** The first conflicts of a merge. */
export function conflictList(conflicts: readonly Conflict[], width: number): Line[] {
  return [
    ...conflicts.slice(0, MOST_SHOWN).flatMap((conflict) => conflictLines(conflict, width)),
    ...(conflicts.length > MOST_SHOWN ? [[], [`  and ${conflicts.length - MOST_SHOWN} more`]] : []),
    ...(conflicts.length > 0 ? [[]] : []),
  ];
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
  return [...hanging([toned('name', trace), '  '], text, width), ...conflictList(conflicts, width)];
}
