const HASH_RANGE = 2 ** 53;

/** A hash of many hashes, which is the same in any order and however they are grouped. */
export function sumHashes(hashes: Float64Array | readonly number[]): number {
  let total = 0;
  for (let index = 0; index < hashes.length; index++) {
    // Subtracting first keeps every step exact.
    total -= HASH_RANGE - (hashes[index] as number);
    if (total < 0) total += HASH_RANGE;
  }
  return total;
}

const HASHES_A_PASS = 30_000;

/** Whether no hash occurs twice in sorted lists. Each pass takes one range of hashes, whose table fits the processor's cache. */
export function allDistinct(lists: readonly Float64Array[]): boolean {
  const total = lists.reduce((sum, list) => sum + list.length, 1);
  const passes = Math.ceil(total / HASHES_A_PASS);
  const range = HASH_RANGE / passes;
  // Open addressing, with zero for an empty slot. Hashes are evenly spread, so no pass comes near filling it.
  const slots = new Float64Array(Math.ceil((4 * total) / passes));
  const scale = (slots.length - 1) / range;
  const cursors = new Int32Array(lists.length);
  for (let pass = 0; pass < passes; pass++) {
    const least = pass * range;
    const bound = pass === passes - 1 ? HASH_RANGE : (pass + 1) * range;
    if (pass > 0) slots.fill(0);
    for (let number = 0; number < lists.length; number++) {
      const list = lists[number] as Float64Array;
      let index = cursors[number] as number;
      for (; index < list.length && (list[index] as number) < bound; index++) {
        const hash = list[index] as number;
        const start = Math.floor((hash - least) * scale);
        let at = start;
        while (slots[at] !== 0) {
          at = slots[at] === hash + 1 ? start : (at + 1) % slots.length;
          if (at === start) return false;
        }
        slots[at] = hash + 1;
      }
      cursors[number] = index;
    }
  }
  return true;
}
