import { take } from '../../tql/collections.ts';
import {
  type CellChange,
  changedFacets,
  describeFacet,
  isEdit,
  type RowChange,
  rowChanges,
  summarise,
  summedRespellings,
} from '../../tql/diff/changes.ts';
import type { DocumentDiff, FacetDiff } from '../../tql/diff/document.ts';
import { describeRespelling } from '../../tql/diff/respellings.ts';
import { cell, type FacetName } from '../../tql/model/facets.ts';
import { clip, fit, hanging, type Line, lineWidth, toned } from './line.ts';
import { markWords } from './words.ts';

const WIDEST_LABEL = 24;
const CONTEXT = 12;

/** What a row is called: its key, or else its position as a reference counts it. */
function labelOf({ key, row }: RowChange, name: FacetName): string {
  return key === '' || name === 'query' ? `[${row}]` : key;
}

/** Where two long values begin alike, the shared start is dropped so that the difference stays in view. */
function focused({ from, to }: CellChange, room: number): [string, string] {
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  const cut = shared + CONTEXT > room ? Math.max(0, shared - CONTEXT) : 0;
  return cut > 0 ? [`…${from.slice(cut)}`, `…${to.slice(cut)}`] : [from, to];
}

function* cellLines(lead: Line, change: CellChange, width: number, wraps: boolean): Generator<Line> {
  const shown = (text: string, other: string, side: 'lost' | 'gained'): Line => {
    if (text.trim() === '') return [toned('dim', text === '' ? '(blank)' : `"${text}"`)];
    return markWords(text === text.trim() ? text : `"${text}"`, other, side, side === 'lost' ? 'bad' : 'good');
  };
  const inline = [...lead, ...shown(change.from, change.to, 'lost'), ' → ', ...shown(change.to, change.from, 'gained')];
  if (lineWidth(inline) <= width) {
    yield inline;
    return;
  }
  yield clip(lead, width);
  const [from, to] = wraps ? [change.from, change.to] : focused(change, width - 6);
  for (const [prefix, text] of [
    [toned('bad', '    - '), shown(from, to, 'lost')],
    [toned('good', '    + '), shown(to, from, 'gained')],
  ] as const) {
    yield* wraps ? hanging([prefix], text, width) : [clip([prefix, ...text], width)];
  }
}

function* facetLines(name: FacetName, diff: FacetDiff, width: number, column: string | undefined): Generator<Line> {
  const summary = summarise(name, diff);
  yield* hanging([toned('bold', `@${name}`), '  '], [describeFacet(name, diff, summary).join(', ')], width);
  // Someone who asks for one column wants to see each of its cells.
  const summed = column === undefined ? summedRespellings(summary) : [];
  for (const respelling of summed) {
    const example = [', such as ', toned('bad', respelling.from), ' → ', toned('good', respelling.to)];
    yield clip(
      [toned('dim', '≈ '), toned('name', respelling.column), '  ', describeRespelling(respelling), ...example],
      width,
    );
  }
  const summedColumns = new Set(summed.map((respelling) => respelling.column));
  const isListed = (change: CellChange): boolean =>
    name !== 'table' ||
    ((column ?? change.column) === change.column && (!summedColumns.has(change.column) || isEdit(diff, change)));
  const sample = take(rowChanges(name, diff), 200);
  const widest = (texts: string[]): number =>
    Math.min(WIDEST_LABEL, Math.max(0, ...texts.map((text) => lineWidth([text]))));
  const labelWidth = widest(sample.map((change) => labelOf(change, name)));
  const columnWidth = widest(sample.flatMap(({ cells }) => cells.filter(isListed).map((change) => change.column)));
  const padded = (line: Line, least: number): Line =>
    width === Number.POSITIVE_INFINITY && lineWidth(line) > least
      ? line
      : fit(line, Math.max(least, Math.min(WIDEST_LABEL, lineWidth(line))));

  for (const change of rowChanges(name, diff)) {
    const { kind, values, cells, key } = change;
    if (column !== undefined && name !== 'table' && !key.includes(column)) continue;
    const label = padded([toned('name', labelOf(change, name))], labelWidth);
    if (kind === 'edited') {
      for (const edit of cells.filter(isListed)) {
        const lead = [toned('warn', '~ '), ...label, '  ', ...padded([edit.column], columnWidth), '  '];
        yield* cellLines(lead, edit, width, name !== 'table');
      }
      continue;
    }
    const [tone, table] = kind === 'added' ? (['good', diff.after] as const) : (['bad', diff.before] as const);
    const shown = table.columns.filter(
      (other) => (name === 'query' || !diff.key.includes(other)) && (name !== 'table' || (column ?? other) === other),
    );
    const texts = shown.map((other) => cell(values, other)).filter((text) => name === 'table' || text !== '');
    yield clip([toned(tone, kind === 'added' ? '+ ' : '- '), ...label, '  ', toned(tone, texts.join(' │ '))], width);
  }
}

/** A diff as lines, showing only the rows and cells that changed. They are made as they are read. */
export function* diffLines(diff: DocumentDiff, width: number, column?: string): Generator<Line> {
  for (const [index, name] of changedFacets(diff).entries()) {
    if (index > 0) yield [];
    yield* facetLines(name, diff[name], width, column);
  }
}
