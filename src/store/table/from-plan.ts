import { PLAIN_DIALECT } from '../../tql/csv/dialect.ts';
import { MB } from '../../tql/limits.ts';
import type { Facet } from '../../tql/model/facets.ts';
import { renderPlan, type TablePlan } from '../../tql/table/rewrite.ts';
import { type Chunk, tableOf } from '../../tql/table/table.ts';
import { type BuiltTable, TableBuilder, type TableTarget } from './builder.ts';
import { codecFor, encodeExactly, UTF8 } from './encoding.ts';
import type { Layout } from './manifest.ts';

const PLAIN_LAYOUT: Layout = { encoding: UTF8, dialect: PLAIN_DIALECT, options: {} };

/** Stores the table that a plan describes. If `layout` keeps the template's encoding, untouched chunks are not read. */
export async function buildFromPlan(target: TableTarget, layout: Layout, plan: TablePlan): Promise<BuiltTable> {
  const { head, body } = renderPlan(plan);
  const { source, chunks } = plan.template;
  const recodes = layout.encoding !== source.encoding;
  const pieces = function* (): Generator<string | Chunk> {
    for (const piece of body) yield recodes && typeof piece !== 'string' ? source.text(piece) : piece;
  };
  // Spreadsheets take a file with no byte order mark for the local code page.
  return buildFromPieces(target, layout, recodes ? `\uFEFF${head}` : head, pieces(), chunks.at(-1));
}

/** Stores the `@table` of a conversation file. */
export function buildFromFacet(target: TableTarget, facet: Facet): Promise<BuiltTable> {
  const { source } = tableOf(facet);
  return buildFromPieces(target, PLAIN_LAYOUT, source.head(), source.chunks.map(source.text), undefined);
}

/** Stores a head, and then texts and chunks that are stored already. `last` is a chunk that may have no line end. */
export async function buildFromPieces(
  target: TableTarget,
  { encoding, dialect, options }: Layout,
  head: string,
  body: Iterable<string | Chunk>,
  last: Chunk | undefined,
): Promise<BuiltTable> {
  const codec = codecFor(encoding);
  const builder = new TableBuilder(target, { encoding, dialect, options }, encodeExactly(codec, head));
  let text = '';
  for (const piece of body) {
    if (typeof piece === 'string') text += piece;
    if (typeof piece === 'string' && text.length < MB) continue;
    await builder.push(encodeExactly(codec, text), typeof piece === 'string' ? 'anything' : 'a new record');
    text = '';
    if (typeof piece !== 'string') await builder.pushChunk(piece.id, piece.id === last?.id);
  }
  await builder.push(encodeExactly(codec, text), 'nothing');
  return builder.finish();
}
