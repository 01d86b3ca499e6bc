import { diffFacets } from '../diff/document.ts';
import { cellsOf, FACETS, type FacetName, type TqlDocument } from '../model/facets.ts';
import { grid, records } from './grid.ts';

function writeDocument(document: TqlDocument, facets: readonly FacetName[]): string {
  const sections = facets.map((name) => {
    const numbered = records(document[name]).map((cells, row) => [String(row + 1), ...cells]);
    return `@${name}[${numbered.length}]:\n${grid(['index', ...document[name].columns], numbered)}`;
  });
  return sections.join('\n\n');
}

function writeFacetDiff(name: FacetName, before: TqlDocument, after: TqlDocument): string[] {
  const { rows } = diffFacets(name, before, after);
  const columns = [...new Set([...before[name].columns, ...after[name].columns])];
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
  const [header = '', rule = '', ...body] = grid(['Δ', 'index', ...columns], changes.flat()).split('\n');
  // The `tql` tool gives the sign column a width of three.
  const widen = (row: string, filler: string): string => row.slice(0, 3) + filler + row.slice(3);
  const lines = [widen(header, '  '), widen(rule, '--'), ...body.map((row) => widen(row, '  '))];
  return [`@${name}[${changes.length}]:\n\n${lines.join('\n')}`];
}

/** A whole conversation, in the form that the `tql` tool reads and writes. */
export function writeConversation(documents: readonly TqlDocument[], facets: readonly FacetName[] = FACETS): string {
  const parts = documents.flatMap((document, number) => {
    const own = `#document[+${number}]:\n${writeDocument(document, facets)}`;
    const previous = documents[number - 1];
    if (!previous) return [own];
    const changes = facets.flatMap((name) => writeFacetDiff(name, previous, document));
    return [`$diff[+${number - 1}→+${number}]:\n${changes.join('\n\n')}`.trimEnd(), own];
  });
  return [`#conversation[${documents.length}]:`, ...parts].join('\n\n');
}
