import { unique } from '../collections.ts';
import { diffFacets } from '../diff/document.ts';
import { cellsOf, FACETS, type FacetName, type TqlDocument } from '../model/facets.ts';
import { grid, records, signedGrid } from './grid.ts';
import { queryForTool } from './query-field.ts';

function forTool(document: TqlDocument): TqlDocument {
  return { ...document, query: queryForTool(document.query) };
}

function writeFacets(document: TqlDocument, facets: readonly FacetName[]): string {
  const sections = facets.map((name) => {
    const numbered = records(document[name]).map((cells, row) => [String(row + 1), ...cells]);
    return `@${name}[${numbered.length}]:\n${grid(['index', ...document[name].columns], numbered)}`;
  });
  return sections.join('\n\n');
}

function writeFacetDiff(name: FacetName, before: TqlDocument, after: TqlDocument): string[] {
  const { rows } = diffFacets(name, before, after);
  const columns = unique([before[name], after[name]].flatMap((facet) => (facet.rows.length > 0 ? facet.columns : [])));
  const line = (sign: string, document: TqlDocument, row: number): string[] => [
    sign,
    String(row + 1),
    ...cellsOf(document[name].rows[row], columns),
  ];
  const changes = [
    ...rows.removed.map((row) => [line('-', before, row)]),
    ...[...new Set([...rows.edited, ...rows.moved, ...rows.added])]
      .sort((a, b) => a - b)
      .map((row) => {
        const origin = rows.origin.of(row);
        return [...(origin < 0 ? [] : [line('-', before, origin)]), line('+', after, row)];
      }),
  ];
  if (changes.length === 0) return [];
  return [`@${name}[${changes.length}]:\n\n${signedGrid(['index', ...columns], changes.flat())}`];
}

/** One document, with no heading above its facets. */
export function writeDocument(document: TqlDocument, facets: readonly FacetName[] = FACETS): string {
  return writeFacets(forTool(document), facets);
}

/**
 * A whole conversation, in the form that the `tql` tool reads and writes. Each `$diff` leads from the document before,
 * unless `origins` names another.
 */
export function writeConversation(
  documents: readonly TqlDocument[],
  facets: readonly FacetName[] = FACETS,
  origins: ReadonlyMap<number, number> = new Map(),
): string {
  const spelled = documents.map(forTool);
  const parts = spelled.flatMap((document, number) => {
    const own = `#document[+${number}]:\n${writeFacets(document, facets)}`;
    const from = origins.get(number) ?? number - 1;
    const previous = spelled[from];
    if (!previous) return [own];
    const changes = facets.flatMap((name) => writeFacetDiff(name, previous, document));
    return [`$diff[+${from}→+${number}]:\n${changes.join('\n\n')}`.trimEnd(), own];
  });
  return [`#conversation[${documents.length}]:`, ...parts].join('\n\n');
}
