import { isConfirmed, MEMORY_PREFIX, SOURCED_FACETS } from '../model/authorship.ts';
import { DISTINCT_PREFIX } from '../model/context.ts';
import { cell, type Notes } from '../model/facets.ts';
import { joinList, parseList } from '../model/list.ts';
import { withFacet } from '../model/rows.ts';

/** Notes that know another trace by its new name. A confirmed row follows nothing, and keeps the name that it came from. */
export function followMove(notes: Notes, from: string, to: string): Notes {
  const context = notes.context.rows.map((row) => {
    const traces = cell(row, 'key').startsWith(DISTINCT_PREFIX) ? parseList(cell(row, 'value')) : [];
    return traces.includes(from) ? { ...row, value: joinList(traces.map((name) => (name === from ? to : name))) } : row;
  });
  return SOURCED_FACETS.reduce(
    (next, facet) =>
      withFacet(
        next,
        facet,
        next[facet].rows.map((row) =>
          cell(row, 'source') === MEMORY_PREFIX + from && !isConfirmed(row)
            ? { ...row, source: MEMORY_PREFIX + to }
            : row,
        ),
      ),
    withFacet(notes, 'context', context),
  );
}
