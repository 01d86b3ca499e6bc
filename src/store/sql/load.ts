import fs from 'node:fs';
import { join } from 'node:path';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { MB } from '../../tql/limits.ts';
import { Refusal } from '../../tql/sql/errors.ts';
import { type Extract, Extraction, type PartSummary } from '../../tql/sql/extract.ts';
import { type Loaded, loadedAs, partName, storedType } from '../../tql/sql/views.ts';
import { quoteText } from '../../tql/wording.ts';
import type { StoredTable } from '../table/stored.ts';
import type { Engine } from './engine.ts';
import { ExtractCache } from './extract-cache.ts';

/** The most bytes that UTF-8 takes for one code unit. */
const UNIT_BYTES = 3;

/** Reads a table into a new one of DuckDB's. The cells go by way of a CSV file, which it parses on every core. */
async function fill(
  engine: Engine,
  relation: string,
  { table }: StoredTable,
  extract: Extract,
): Promise<PartSummary[]> {
  if (extract.parts.length === 0) {
    await engine.run(`CREATE VIEW ${relation} AS FROM range(${table.rowCount})`);
    return [];
  }
  const extraction = new Extraction(table, extract);
  const path = join(engine.scratch, 'cells.csv');
  const fd = fs.openSync(path, 'w');
  try {
    for (const piece of extraction.pieces()) {
      fs.writeFileSync(fd, piece);
      await yieldToOthers();
      engine.check();
    }
  } finally {
    fs.closeSync(fd);
  }
  const { summaries, longest } = extraction;
  const columns = summaries.map(({ type }, at) => `${partName(at)}: '${storedType(type)}'`).join(', ');
  const longestLine = Math.max(2 * MB, UNIT_BYTES * longest + 1);
  await engine.run(`CREATE TABLE ${relation} AS SELECT * EXCLUDE (filler) FROM read_csv(${quoteText(path)},
    columns = {${columns}, filler: 'VARCHAR'}, auto_detect = false, header = false, delim = ',', quote = '"', escape = '"',
    new_line = '\\n', hive_partitioning = false, max_line_size = ${longestLine}, buffer_size = ${4 * longestLine})`);
  fs.rmSync(path);
  return summaries;
}

/** False if the file has gone since it was found, or is damaged, or was made by a later DuckDB. */
async function attach(engine: Engine, path: string, name: string): Promise<boolean> {
  try {
    await engine.run(`ATTACH ${quoteText(path)} AS ${name} (READ_ONLY)`);
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

/** Gives DuckDB an extract of a table. That of a large table is kept, and serves any query that needs no more of it. */
export async function load(engine: Engine, name: string, stored: StoredTable, extract: Extract): Promise<Loaded> {
  const relation = `${name}.cells`;
  const cache =
    stored.isLarge && extract.parts.length > 0 ? new ExtractCache(engine.gitdir, stored, extract) : undefined;
  const known = cache?.find();
  if (known && (await attach(engine, known.path, name))) return loadedAs(relation, known.summaries);
  const path = cache ? join(engine.scratch, `${name}.duckdb`) : ':memory:';
  await engine.run(`ATTACH ${quoteText(path)} AS ${name}`);
  const summaries = await fill(engine, relation, stored, extract);
  if (cache) {
    await engine.run(`DETACH ${name}`);
    cache.keep(path, summaries);
    await engine.run(`ATTACH ${quoteText(path)} AS ${name} (READ_ONLY)`);
  }
  return loadedAs(relation, summaries);
}
