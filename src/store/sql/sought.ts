import { itemAt, unique } from '../../tql/collections.ts';
import { spellingIn } from '../../tql/formula/cells.ts';
import { Observed } from '../../tql/formula/observed.ts';
import type { SoughtText } from '../../tql/sql/doubts.ts';
import type { Extract } from '../../tql/sql/extract.ts';
import type { View } from '../../tql/sql/interpret.ts';
import type { Usage } from '../../tql/sql/table.ts';
import { type Loaded, summaryOf } from '../../tql/sql/views.ts';
import { quoteText } from '../../tql/wording.ts';
import type { Engine } from './engine.ts';

const MOST_COMPARED = 1000;

/** Looks in a table for the texts that a query names, so that a misspelled one is not taken for a true zero. */
export async function findSought(
  engine: Engine,
  usage: Usage,
  view: View,
  { parts }: Extract,
  loaded: Loaded,
): Promise<SoughtText[]> {
  const { matches, coined } = usage.outline;
  const found: SoughtText[] = [];
  for (const name of usage.used.filter((each) => !coined.includes(usage.folded(each)))) {
    const cells = view.columns.get(name)?.cells;
    const own = matches.filter(({ column }) => column === usage.folded(name));
    if (cells?.declared !== 'text' || own.length === 0) continue;
    const spell = spellingIn({ ...cells.column, missing: [] });
    const texts = unique(
      own.map(({ text }) => (cells.column.same.some(([from]) => from === text) ? spell(text) : text)),
    );
    const { sql } = summaryOf(loaded, cells);
    const isKept = [
      'true',
      ...parts.filter(({ kind }) => kind === 'where').map((rule) => summaryOf(loaded, rule).sql),
    ].join(' AND ');
    const alike = texts.map((text) => `lower(trim(${quoteText(text)}))`);
    const rows =
      await engine.rows(`SELECT ${sql}, bool_or(${isKept})::VARCHAR FROM ${loaded.relation} WHERE ${sql} IS NOT NULL
      GROUP BY 1 ORDER BY lower(trim(${sql})) IN (${alike}) DESC, 1 LIMIT ${MOST_COMPARED + 4 * texts.length}`);
    const observed = new Observed();
    for (const text of texts) observed.seek(name, 0, text);
    for (const [text] of rows) observed.search([text ?? '']);
    for (const one of observed.sought()) {
      const row = rows.find(([text]) => text === one.text);
      // SQL compares edge spaces too, and the cells have lost theirs.
      const nearest = one.isHeld ? one.text.trim() : one.nearest;
      found.push({
        ...one,
        isHeld: row !== undefined,
        nearest,
        isLeftOut: row !== undefined && itemAt(row, 1) === 'false',
      });
    }
  }
  return found;
}
