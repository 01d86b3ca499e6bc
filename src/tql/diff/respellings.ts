import { itemAt } from '../collections.ts';
import type { Change, Loss } from '../values/change.ts';
import { count } from '../wording.ts';
import type { FacetDiff } from './document.ts';

/** How a cell's text changed where nobody meant to say anything new. */
export type RespellingKind = 'spelling' | 'renumbered' | Loss;

/** The cells of one column that changed in one such way. `from` and `to` are the first of them. */
export interface Respelling {
  column: string;
  kind: RespellingKind;
  cells: number;
  from: string;
  to: string;
}

/** How a cell of the later table's column came about. Notes have no comparisons, so there any change is an edit. */
export function changeIn(diff: FacetDiff, column: number, from: string, to: string): Change | 'renumbered' {
  const change = diff.comparisons[column]?.change(from, to) ?? (from === to ? 'none' : 'edit');
  return change === 'edit' && diff.renumbered.includes(column) ? 'renumbered' : change;
}

/** The re-spellings in some of a diff's edited rows, in the order of the columns, and the number of real edits. */
export function tallyChanges(diff: FacetDiff, rows = diff.rows.edited): { respellings: Respelling[]; edits: number } {
  const { before, after, columns } = diff;
  const found = after.columns.map(() => new Map<RespellingKind, Respelling>());
  let edits = 0;
  for (const row of rows) {
    const earlier = before.cells(diff.rows.origin.of(row));
    const later = after.cells(row);
    for (const [index, kinds] of found.entries()) {
      const from = earlier[itemAt(columns.origin, index)];
      const to = itemAt(later, index);
      if (from === undefined || from === to) continue;
      const kind = changeIn(diff, index, from, to);
      if (kind === 'edit' || kind === 'none') edits++;
      else {
        const known = kinds.get(kind) ?? { column: itemAt(after.columns, index), kind, cells: 0, from, to };
        known.cells++;
        kinds.set(kind, known);
      }
    }
  }
  return { respellings: found.flatMap((kinds) => [...kinds.values()]), edits };
}

const VERBS: Record<RespellingKind, string> = {
  spelling: 're-spelled',
  renumbered: 'renumbered',
  zeros: 'lost zeros',
  digits: 'lost digits',
  date: 'turned into dates',
  seconds: 'lost seconds',
  century: 'lost the century',
};

export function verbOf(kind: RespellingKind): string {
  return VERBS[kind];
}

/** Such as `lost zeros in 3 cells`. */
export function describeRespelling({ kind, cells }: Respelling): string {
  return `${verbOf(kind)} in ${count(cells, 'cell')}`;
}
