import { itemAt, sum } from '../collections.ts';
import { hashText } from '../hash.ts';
import type { ColumnComparison, ColumnSample } from './comparison.ts';
import type { Pairing } from './pairing.ts';

// Evidence is counted in bits: a value that two unrelated rows would share once in 256 times is worth 8.

export const BLANK = 0;

/** What a value is worth if its column never repeats it: more the longer it is, as far as the sample can vouch. */
export function bitsOfText(text: string, sampled: number): number {
  if (/^(true|false|yes|no)$/i.test(text)) return 1;
  return Math.min(1.5 + 1.75 * text.length, 6 + Math.log2(sampled + 1));
}

/** How often each value occurs in a sample of a column. */
class Frequencies<Key> {
  private readonly counts = new Map<Key, number>();
  private readonly size: number;
  /** Where most values repeat, one that is seen once is only a rarer category. */
  private readonly repeatedShare: number;

  constructor(keys: readonly Key[]) {
    for (const key of keys) this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
    this.size = Math.max(1, keys.length);
    this.repeatedShare = sum([...this.counts.values()].filter((count) => count > 1)) / this.size;
  }

  bits(key: Key, text: string): number {
    const others = Math.max((this.counts.get(key) ?? 0) - 1, this.repeatedShare);
    return Math.min(bitsOfText(text, this.size), Math.log2(this.size / others));
  }
}

const FEWEST_NAMES = 4;

/** A column of text that is filled, never repeats and keeps most of its values is a key, though nobody said so. */
function namesRows({ samples: [earlier, later] }: ColumnComparison): boolean {
  const isKey = ({ cells, reading }: ColumnSample): boolean =>
    reading.kind === 'text' && cells.length >= FEWEST_NAMES && new Set(['', ...cells]).size > cells.length;
  const known = new Set(earlier.cells);
  return isKey(earlier) && isKey(later) && later.cells.filter((text) => known.has(text)).length >= 0.75 * known.size;
}

/** How two rows compare in some columns. Cells that are blank in both count for nothing. */
export interface Likeness {
  equal: number;
  unequal: number;
  /** What the equal cells are worth. */
  bits: number;
}

interface Cells {
  hashes: Int32Array;
  bits: Float32Array;
  isRead: Uint8Array;
}

/** The values in the shared columns of two tables, as hashes, and what agreeing in each is worth. */
export class Evidence {
  private readonly versions: (Cells | undefined)[] = [];
  private readonly frequencies: Frequencies<number>[] = [];
  private naming: number[] | undefined;

  constructor(
    private readonly pairing: Pick<Pairing, 'before' | 'after' | 'earlier' | 'later'>,
    /** One for each shared column. Columns are counted here as that list counts them. */
    readonly comparisons: readonly ColumnComparison[],
  ) {}

  hash(version: 0 | 1, row: number, column: number): number {
    return this.read(version, row).hashes[row * this.comparisons.length + column] as number;
  }

  bits(version: 0 | 1, row: number, column: number): number {
    return this.read(version, row).bits[row * this.comparisons.length + column] as number;
  }

  /** A text that is equal for rows with equal values in these columns. */
  text(version: 0 | 1, row: number, columns: readonly number[]): string {
    return columns.map((column) => this.hash(version, row, column)).join();
  }

  likeness(from: number, to: number, columns: readonly number[]): Likeness {
    const earlier = this.read(0, from);
    const later = this.read(1, to);
    const width = this.comparisons.length;
    const likeness = { equal: 0, unequal: 0, bits: 0 };
    for (const column of columns) {
      const hash = earlier.hashes[from * width + column];
      if (hash !== later.hashes[to * width + column]) likeness.unequal++;
      else if (hash !== BLANK) {
        likeness.equal++;
        likeness.bits += earlier.bits[from * width + column] as number;
      }
    }
    return likeness;
  }

  /** Whether two rows' equal cells are worth some bits. Those with equal text are tried first, since few need reading. */
  agreeBy(bits: number, from: number, to: number, columns: readonly number[]): boolean {
    const earlier = this.pairing.earlier(from);
    const later = this.pairing.later(to);
    let found = 0;
    for (const column of columns) {
      const text = itemAt(earlier, column);
      if (text !== later[column] || itemAt(this.comparisons, column).isReread) continue;
      const hash = this.hashOf(0, column, text);
      if (hash !== BLANK) found += this.frequenciesIn(column).bits(hash, text);
      if (found >= bits) return true;
    }
    return this.likeness(from, to, columns).bits >= bits;
  }

  /** Whether two rows agree in a column, among some, that names the rows. */
  shareName(from: number, to: number, columns: readonly number[]): boolean {
    this.naming ??= [...this.comparisons.keys()].filter((column) => namesRows(itemAt(this.comparisons, column)));
    return this.naming.some(
      (column) => columns.includes(column) && this.hash(0, from, column) === this.hash(1, to, column),
    );
  }

  /** The columns, among some, in which a person has changed a value. Unlike hashes, this sees through every loss. */
  edits(from: number, to: number, columns: readonly number[]): number[] {
    const earlier = this.pairing.earlier(from);
    const later = this.pairing.later(to);
    return columns.filter(
      (column) => itemAt(this.comparisons, column).change(itemAt(earlier, column), itemAt(later, column)) === 'edit',
    );
  }

  private hashOf(version: 0 | 1, column: number, text: string): number {
    const key = itemAt(this.comparisons, column).key(version, text);
    return key === '' ? BLANK : hashText(key) | 0 || 1;
  }

  private frequenciesIn(column: number): Frequencies<number> {
    this.frequencies[column] ??= new Frequencies(
      itemAt(this.comparisons, column).samples[0].cells.map((text) => this.hashOf(0, column, text)),
    );
    return this.frequencies[column];
  }

  private read(version: 0 | 1, row: number): Cells {
    const cells = this.versions[version] ?? this.allocate(version);
    if (cells.isRead[row]) return cells;
    const texts = version === 0 ? this.pairing.earlier(row) : this.pairing.later(row);
    for (const [column, text] of texts.entries()) {
      const hash = this.hashOf(version, column, text);
      cells.hashes[row * texts.length + column] = hash;
      cells.bits[row * texts.length + column] = this.frequenciesIn(column).bits(hash, text);
    }
    cells.isRead[row] = 1;
    return cells;
  }

  private allocate(version: 0 | 1): Cells {
    const { rowCount } = version === 0 ? this.pairing.before : this.pairing.after;
    const size = rowCount * this.comparisons.length;
    const cells = { hashes: new Int32Array(size), bits: new Float32Array(size), isRead: new Uint8Array(rowCount) };
    this.versions[version] = cells;
    return cells;
  }
}
