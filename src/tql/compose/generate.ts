import type { CsvData } from '../csv/parse.ts';
import { TqlError } from '../errors.ts';
import { columnNames } from '../model/column-names.ts';
import { emptyNotes, FACETS, type FacetName, facetName, type Notes, rowOf, type TqlDocument } from '../model/facets.ts';
import { withFacet } from '../model/rows.ts';
import { scoreRows } from '../model/score.ts';
import { profileTable } from '../profile/profile.ts';
import { tableOf } from '../table/table.ts';
import { writeDocument } from '../text/write.ts';
import { refreshNotes } from './refresh.ts';

export interface GenerateOptions {
  source: { format: 'csv'; data: CsvData };
  /** Accepted as in `@trustquery/trace`. The data always becomes `@table`. */
  facet?: { name: '@table' | '@data' };
}

export interface TqlGeneratorOptions {
  /** Only these facets, in their usual order. */
  facets?: readonly FacetName[];
}

/** The notes with which a new trace begins. */
export function initialNotes(): Notes {
  return withFacet(emptyNotes(), 'score', scoreRows());
}

/**
 * A document for a table, with its structure inferred and its questions raised.
 *
 * @example
 * const doc = generateTqlDocument({ source: { format: 'csv', data: parseCsvString('id,amount\n1,20\n') } });
 */
export function generateTqlDocument({ source }: GenerateOptions): TqlDocument {
  if (source.format !== 'csv') throw new TqlError('usage', `cannot read the format "${source.format}"`, 'use "csv"');
  const { headers, rows } = source.data;
  const columns = columnNames(
    headers,
    rows.reduce((widest, cells) => Math.max(widest, cells.length), 0),
  );
  const table = {
    columns,
    rows: rows.map((cells) =>
      rowOf(
        columns,
        cells.map((value) => String(value ?? '')),
      ),
    ),
  };
  const read = tableOf(table);
  return { table, ...refreshNotes(initialNotes(), read, profileTable(read)).notes };
}

/**
 * The `.tql` text of the document that {@link generateTqlDocument} gives for a table.
 *
 * @example
 * const text = generateTql(parseCsvString('id,amount\n1,20\n'), { facets: ['table', 'meaning'] });
 */
export function generateTql(data: CsvData, { facets = FACETS }: TqlGeneratorOptions = {}): string {
  const wanted = facets.map(facetName);
  return writeDocument(
    generateTqlDocument({ source: { format: 'csv', data } }),
    FACETS.filter((name) => wanted.includes(name)),
  );
}
