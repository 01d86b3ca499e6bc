import type { CommitResult } from '../../store/working/edit.ts';
import { type Cell, grid } from '../../tui/text/grid.ts';
import { type Line, toned } from '../../tui/text/line.ts';
import type { Cli } from '../cli.ts';

export function commitLines(results: CommitResult[], width: number): Line[] {
  const rows = results.map(({ trace, document, changed, message }): Cell[] => [
    toned('name', trace),
    `document ${document}`,
    changed ? (message.split('\n')[0] ?? '') : toned('dim', 'unchanged'),
  ]);
  return grid(rows, { width, wraps: true });
}

export function printCommit(cli: Cli, result: CommitResult): Promise<void> {
  return cli.print(result, () => commitLines([result], cli.width));
}

/** A word for a hint, quoted if a shell would otherwise take it apart. */
export function shellWord(text: string): string {
  return /^[\w./@%+=:-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
