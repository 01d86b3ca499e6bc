// DuckDB runs in a process of its own. Its memory limit does not cover a single huge value, and it heeds an interrupt
// only between vectors, whereas a process can be watched and ended at any moment.

import fs from 'node:fs';
import { createRequire } from 'node:module';
import type { DuckDBConnection } from '@duckdb/node-api';
import { messageOf } from '../../tql/errors.ts';
import type { Reply, Request, Setup } from './engine.ts';

const WATCH_MS = 25;
let scratch: string | undefined;

function send(reply: Reply): Promise<void> {
  return new Promise((sent) => process.send?.(reply, undefined, undefined, () => sent()));
}

/** An ordinary exit would wait for the query. */
function end(): void {
  if (scratch) fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  process.kill(process.pid, 'SIGKILL');
}

async function connect(setup: Setup): Promise<DuckDBConnection | undefined> {
  scratch = setup.scratch;
  setInterval(
    () => process.memoryUsage.rss() > setup.mostBytes && void send({ kind: 'exhausted' }).then(end),
    WATCH_MS,
  );
  let duckdb: typeof import('@duckdb/node-api');
  try {
    duckdb = createRequire(import.meta.url)('@duckdb/node-api');
  } catch {
    return undefined;
  }
  return (await duckdb.DuckDBInstance.create(':memory:', setup.options)).connect();
}

async function serve(connection: DuckDBConnection, { kind, sql }: Request): Promise<Reply> {
  if (kind === 'run') {
    await connection.run(sql);
    return { kind: 'done', columns: [], types: [] };
  }
  // Only a single statement can be prepared.
  const prepared = await connection.prepare(sql);
  // A result is not streamed, since a stream that fails midway simply ends, as if it were whole.
  const result = kind === 'rows' ? await prepared.run() : undefined;
  for (let chunk = await result?.fetchChunk(); chunk?.rowCount; chunk = await result?.fetchChunk())
    await send({ kind: 'rows', rows: chunk.getRows() as (string | null)[][] });
  const positions = [...Array(prepared.columnCount).keys()];
  const types = positions.map((at) => prepared.columnType(at).toString());
  return { kind: 'done', columns: positions.map((at) => prepared.columnName(at)), types };
}

let connected: ReturnType<typeof connect>;
process.on('message', async (request: Request | Setup) => {
  if ('options' in request) {
    connected = connect(request);
    return;
  }
  try {
    const connection = await connected;
    await send(connection ? await serve(connection, request) : { kind: 'missing' });
  } catch (error) {
    await send({ kind: 'refused', report: messageOf(error) });
  }
});
// Ctrl-C reaches both processes. This one goes when its parent has, and clears up for it.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
process.on('disconnect', end);
if (!process.connected) end();
