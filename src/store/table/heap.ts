import { getHeapStatistics } from 'node:v8';
import { TqlError } from '../../tql/errors.ts';
import { MB } from '../../tql/limits.ts';

/** A table of fewer bytes cannot be what fills the heap. */
const SMALL_TABLE = 8 * MB;
const FULLEST = 0.8;
/** The part of Node's limit that holds only short-lived objects. */
const YOUNG_GENERATION = 48 * MB;

/** Call before reading a chunk. A comparison holds all that differ, and Node aborts once its heap is full. */
export function checkHeap(tableBytes: number): void {
  if (tableBytes < SMALL_TABLE) return;
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (used < FULLEST * (limit - YOUNG_GENERATION)) return;
  const megabytes = Math.round(limit / MB);
  throw new TqlError(
    'too_large',
    `this needs more of the table in memory than fits in the ${megabytes} MB that Node allows itself`,
    `run it again with NODE_OPTIONS=--max-old-space-size=${2 * megabytes}`,
  );
}
