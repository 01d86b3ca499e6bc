import { unique } from '../collections.ts';
import { mapNotes, type Notes, type Row, sameFacet, sameRow } from '../model/facets.ts';
import { labelledRows, withFacet } from '../model/rows.ts';

/** Notes as their files said, and as they were taken: with authors credited, and inference brought up to date. */
export interface TakenNotes {
  written: Notes;
  taken: Notes;
}

/**
 * Notes that were edited in files which knew nothing of how their earlier versions were taken. A row that is written as
 * in one of those is what the first such was taken for, and any other is what `edited` takes it for.
 */
export function carryTakenNotes(edited: TakenNotes, earlier: readonly TakenNotes[]): Notes {
  return mapNotes((name) => {
    const same = earlier.find(({ written }) => sameFacet(written[name], edited.written[name]));
    if (same) return same.taken[name];
    const rowsOf = ({ written, taken }: TakenNotes): Record<keyof TakenNotes, Map<string, Row>> => ({
      written: labelledRows(name, written[name]),
      taken: labelledRows(name, taken[name]),
    });
    const own = rowsOf(edited);
    const others = earlier.map(rowsOf);
    const rows = unique([own, ...others].flatMap(({ taken }) => [...taken.keys()])).flatMap((label): Row[] => {
      const origin = others.find(({ written }) => sameRow(written.get(label), own.written.get(label))) ?? own;
      const row = origin.taken.get(label);
      return row ? [row] : [];
    });
    return withFacet(edited.taken, name, rows)[name];
  });
}
