import { itemAt } from '../collections.ts';

const EMPTY = -1;

/**
 * The positions in a list of hashes, to be taken by hash and in order. A Map of millions takes several times the
 * memory and the time, and refuses more than 2^24 keys.
 */
export class HashQueue {
  /** Open addressing: a slot's hash, and the first position with it that is left. */
  private readonly hashes: Float64Array;
  private readonly first: Int32Array;
  private readonly next: Int32Array;

  constructor(list: readonly number[]) {
    const slots = Math.ceil(1.5 * list.length) + 1;
    this.hashes = new Float64Array(slots).fill(EMPTY);
    this.first = new Int32Array(slots).fill(EMPTY);
    this.next = new Int32Array(list.length);
    for (let position = list.length - 1; position >= 0; position--) {
      const slot = this.slotOf(itemAt(list, position));
      this.hashes[slot] = itemAt(list, position);
      this.next[position] = itemAt(this.first, slot);
      this.first[slot] = position;
    }
  }

  has(hash: number): boolean {
    return this.first[this.slotOf(hash)] !== EMPTY;
  }

  /** The first free position with a hash. Those before it leave the queue too. */
  take(hash: number, isFree: (position: number) => boolean): number | undefined {
    const slot = this.slotOf(hash);
    for (let position = itemAt(this.first, slot); position !== EMPTY; position = itemAt(this.first, slot)) {
      this.first[slot] = itemAt(this.next, position);
      if (isFree(position)) return position;
    }
    return undefined;
  }

  private slotOf(hash: number): number {
    const { hashes } = this;
    let slot = (hash >>> 0) % hashes.length;
    while (hashes[slot] !== hash && hashes[slot] !== EMPTY) slot = (slot + 1) % hashes.length;
    return slot;
  }
}
