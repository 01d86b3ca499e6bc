import { isProvisional } from '../model/authorship.ts';
import { cell, type Notes, type Row, sameFacet } from '../model/facets.ts';
import { labelledRows, withFacet } from '../model/rows.ts';

/**
 * A commit writes its author's name, and a confirmation, into the rows that they edited. An editor that has not loaded
 * the file since saves those rows without either, and means nothing by it. In `@structure` and `@ambiguity` that is
 * also how a row is handed back to inference, so there it takes a save that is known to be stale.
 */
export function withOwnCredits(known: Notes, written: Notes, author: string, isStale: boolean): Notes {
  const facets = isStale ? (['meaning', 'structure', 'ambiguity'] as const) : (['meaning'] as const);
  let notes = written;
  for (const name of facets.filter((facet) => !sameFacet(known[facet], written[facet]))) {
    const earlier = labelledRows(name, known[name]);
    const rows = [...labelledRows(name, written[name])].map(([label, row]): Row => {
      const old = earlier.get(label);
      const source = cell(row, 'source');
      const lacksAuthor = 'source' in row && (source === '' || isProvisional({ source }));
      if (!lacksAuthor || cell(old, 'source') !== author) return row;
      if (name !== 'meaning') return { ...row, source: author };
      if (cell(row, 'definition') === '') return row;
      return { ...row, source: author, user_confirmed: cell(row, 'user_confirmed') || cell(old, 'user_confirmed') };
    });
    if (rows.some((row, index) => row !== written[name].rows[index])) notes = withFacet(notes, name, rows);
  }
  return notes;
}
