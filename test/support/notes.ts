import { emptyNotes } from '../../src/tql/model/facets.ts';
import { withFacet } from '../../src/tql/model/rows.ts';

/** Notes with these rows in the facets that are named. Cells that are left out are blank. */
export function notesWith(facets = {}, notes = emptyNotes()) {
  return Object.entries(facets).reduce((all, [name, rows]) => withFacet(all, name, rows), notes);
}

/** A facet's rows without their blank cells, as a test would write them. */
export function filledRows({ rows }) {
  return rows.map((row) => Object.fromEntries(Object.entries(row).filter(([, text]) => text !== '')));
}
