import type { CommitResult } from '../../store/operations/change.ts';
import { headline } from '../../tql/message.ts';
import { type Cell, grid } from '../../tui/text/grid.ts';
import { type Line, toned } from '../../tui/text/line.ts';

export { shellWord } from '../../tql/shell-word.ts';

export function commitLines(results: CommitResult[], width: number): Line[] {
  const rows = results.map(({ trace, document, changed, message }): Cell[] => [
    toned('name', trace),
    `document ${document}`,
    changed ? headline(message) : toned('dim', 'unchanged'),
  ]);
  return grid(rows, { width, wraps: true });
}
