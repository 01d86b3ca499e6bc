import type { CommitResult } from '../../store/operations/change.ts';
import { type Cell, grid } from '../../tui/text/grid.ts';
import { type Line, toned } from '../../tui/text/line.ts';

export function commitLines(results: CommitResult[], width: number): Line[] {
  const rows = results.map(({ trace, document, changed, message }): Cell[] => [
    toned('name', trace),
    `document ${document}`,
    changed ? (message.split('\n')[0] ?? '') : toned('dim', 'unchanged'),
  ]);
  return grid(rows, { width, wraps: true });
}

/** A word for a hint, quoted if a shell would otherwise take it apart. */
export function shellWord(text: string): string {
  return /^[\w./@%+=:-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
