import { cell, NOTE_FACETS, type NoteFacetName, type Row } from '../../tql/model/facets.ts';
import { triggerColumns } from '../../tql/model/question.ts';
import { labelledRows } from '../../tql/model/rows.ts';
import { tableColumnName } from '../../tql/table/find.ts';
import { Attribution } from '../history/attribution.ts';
import { openTrace } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { type LogEntry, logEntry } from './log.ts';

/** A note, with the document that last changed it. */
export interface BlameEntry extends Omit<LogEntry, 'parents'> {
  facet: NoteFacetName;
  row: string;
  /** The column of the table that the note is about, if it is about one. */
  column: string | null;
  values: Row;
}

/**
 * Who last changed each note, and when.
 *
 * @example
 * const notes = await blame(workspace, { trace: 'sales', column: 'amount' });
 */
export async function blame(
  workspace: Workspace,
  options: { trace?: string; column?: string } = {},
): Promise<BlameEntry[]> {
  const trace = openTrace(workspace, options.trace);
  const { notes, columns } = trace.snapshot();
  const wanted = options.column === undefined ? undefined : tableColumnName({ columns }, options.column);
  const attribution = new Attribution(trace.objects);
  const known = new Set(columns);
  return NOTE_FACETS.filter((facet) => facet !== 'score' && facet !== 'query').flatMap((facet) =>
    [...labelledRows(facet, notes[facet])].flatMap(([row, values]) => {
      const about = triggerColumns(cell(values, 'column') || cell(values, 'query_trigger'), known);
      if (wanted !== undefined && !about.includes(wanted)) return [];
      const { parents: _, ...entry } = logEntry(
        trace,
        trace.documents.indexOf(attribution.ofNote(trace.head, facet, row, null)),
      );
      return { ...entry, facet, row, column: wanted ?? about[0] ?? null, values };
    }),
  );
}
