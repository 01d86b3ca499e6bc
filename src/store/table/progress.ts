import type { Workspace } from '../workspace.ts';
import type { StoredTable } from './stored.ts';

/** A smaller table is read or written before anyone could see a report of it. */
const FEWEST_CHUNKS = 100;

const isLarge = ({ manifest }: StoredTable): boolean => manifest.chunkRows.length >= FEWEST_CHUNKS;

/** Runs `work`, and reports how far into its table each chunk lies that it reads. */
export function reportReading<T>(
  workspace: Workspace,
  task: string,
  versions: readonly { stored: StoredTable }[],
  work: () => T,
): T {
  const tables = versions.map(({ stored }) => stored).filter(isLarge);
  for (const stored of tables) {
    let positions: Map<string, number> | undefined;
    stored.onRead = (blob) => {
      positions ??= new Map(stored.blobs.map((oid, position) => [oid, position]));
      workspace.progress(task, positions.get(blob) ?? 0, stored.blobs.length);
    };
  }
  try {
    return work();
  } finally {
    for (const stored of tables) stored.onRead = undefined;
  }
}

/** Passes a table's blobs on, and reports how many have gone by. */
export function* reportWriting(
  workspace: Workspace,
  task: string,
  table: StoredTable,
  blobs: Iterable<Buffer>,
): Generator<Buffer> {
  let done = 0;
  for (const bytes of blobs) {
    if (isLarge(table)) workspace.progress(task, done++, table.blobs.length);
    yield bytes;
  }
}
