import type { Workspace } from '../workspace.ts';
import type { StoredTable } from './stored.ts';

/** Reports how far into a table each chunk lies that is read, until the function that it returns is called. */
export function watchReading(workspace: Workspace, task: string, stored: StoredTable): () => void {
  if (!stored.isLarge) return () => {};
  let positions: Map<string, number> | undefined;
  return stored.watchReads((blob) => {
    positions ??= new Map(stored.blobs.map((oid, position) => [oid, position]));
    workspace.progress(task, positions.get(blob) ?? 0, stored.blobs.length);
  });
}

/** Runs `work`, and reports its reading. */
export function reportReading<T>(
  workspace: Workspace,
  task: string,
  versions: readonly { stored: StoredTable }[],
  work: () => T,
): T {
  const stops = versions.map(({ stored }) => watchReading(workspace, task, stored));
  try {
    return work();
  } finally {
    for (const stop of stops) stop();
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
    if (table.isLarge) workspace.progress(task, done++, table.blobs.length);
    yield bytes;
  }
}
