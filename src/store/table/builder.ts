import { sum } from '../../tql/collections.ts';
import type { Surveyed } from '../../tql/csv/damage.ts';
import { readHead } from '../../tql/csv/dialect.ts';
import { countLineEnds, RecordFault } from '../../tql/csv/records.ts';
import { TqlError } from '../../tql/errors.ts';
import { columnNames } from '../../tql/model/column-names.ts';
import {
  mergeRowStats,
  type ProfilePlan,
  planProfile,
  profileChunk,
  type RowStats,
  type TableProfile,
} from '../../tql/profile/profile.ts';
import type { Draft } from '../git/draft.ts';
import { hashObject, type Oid, readBody } from '../git/object.ts';
import { type Continuation, findCut, leastChunk, wholeRecords } from './cut.ts';
import { type Codec, codecFor } from './encoding.ts';
import { type KnownChunk, type ParsedChunk, packProfile, unpackStats } from './known-chunk.ts';
import type { Layout } from './manifest.ts';
import { ProfileCache } from './profile-cache.ts';
import { offerToThread } from './profile-thread.ts';
import { StoredTable, writeTableTree } from './stored.ts';

/** Where a table is written, and what is known beforehand. */
export interface TableTarget {
  draft: Draft;
  traceId: string;
  /** The version that it most likely resembles. */
  previous: StoredTable | undefined;
  /** The other side of a merge, whose chunks it is as likely to hold. */
  merged?: StoredTable;
  key: readonly string[];
}

export interface BuiltTable {
  stored: StoredTable;
  /** Merges the chunks' statistics, and keeps them for the next commit. */
  profile(): TableProfile;
  /** What is uneven in its rows. */
  survey(): Surveyed;
}

export class InvalidBytes extends TqlError {
  constructor(line: number, encoding: string) {
    const hint = 'name its encoding with --encoding, or if it mixes several, save it again as UTF-8';
    super('unreadable_table', `line ${line}: the text is not valid ${encoding}`, hint);
  }
}

/** Starting a thread takes about as long as parsing this many chunks. */
const WORTH_A_THREAD = 120;

/** Cuts a stream of bytes into chunks, stores those that are new, and gathers the statistics of each. */
export class TableBuilder {
  private readonly codec: Codec;
  private readonly header: string[];
  private readonly plan: ProfilePlan;
  private readonly cache: ProfileCache;
  /** For each earlier version and each of its chunks, the one after it, unless that is the last. The last can grow. */
  private readonly successors: Map<Oid | undefined, Oid>[];
  private readonly earlier: Set<Oid>;
  private readonly oids: Oid[] = [];
  private readonly delegated = new Map<Oid, Promise<void>>();
  private chunksBeforeThread = WORTH_A_THREAD;
  /** The bytes not yet cut lie in `block`, which is reused: touching fresh memory costs more than hashing it. */
  private block = Buffer.alloc(0);
  private pending = this.block;

  constructor(
    private readonly target: TableTarget,
    private readonly layout: Layout,
    private readonly head: Buffer,
  ) {
    this.codec = codecFor(layout.encoding);
    if (!this.codec.isValid(head)) throw this.invalid(head, 0);
    const { names, top } = readHead(this.codec.decode(head), layout.dialect);
    this.header = names;
    const columns = columnNames(names, layout.dialect.header ? 0 : 100);
    this.plan = { ...planProfile(layout.dialect, columns, target.key), top };
    this.cache = new ProfileCache(target.draft.store.gitdir, target.traceId, layout.encoding, this.plan);
    const versions = [target.merged, target.previous].flatMap((table) => (table ? [table.blobs.slice(1)] : []));
    this.earlier = new Set(versions.flat());
    this.successors = versions.map((oids) => new Map(oids.slice(0, -1).map((oid, index) => [oids[index - 1], oid])));
  }

  /** Says how large the table will be. If all of it is new, the second thread can then start at once. */
  expect(bytes: number): void {
    const chunks = bytes / (2 * leastChunk(this.header.length) * this.codec.unit);
    if (this.earlier.size === 0 && chunks > WORTH_A_THREAD) this.chunksBeforeThread = 0;
  }

  async push(bytes: Buffer, next: Continuation): Promise<void> {
    this.append(bytes);
    while (this.pending.length > 0) {
      if (this.successors.some((after) => this.skipExpected(after.get(this.oids.at(-1)), next))) continue;
      const length = this.located(
        this.oids.length,
        () => this.codec.units(this.pending),
        () => findCut(this.pending, this.codec, this.layout.dialect, leastChunk(this.header.length), next),
      );
      if (length === undefined) return;
      await this.add(this.pending.subarray(0, length));
      this.pending = this.pending.subarray(length);
    }
  }

  /** Adds a stored chunk, unread if it falls on a boundary and its statistics are known. */
  async pushChunk(oid: Oid, isLast: boolean): Promise<void> {
    if (this.pending.length === 0 && !isLast && this.cache.get(oid)) this.oids.push(oid);
    else await this.push(readBody(this.target.draft, oid, 'blob'), isLast ? 'anything' : 'a new record');
  }

  /** Leaves out what follows the last whole record of the bytes so far. */
  dropUnfinishedRecord(): void {
    this.pending = this.pending.subarray(0, wholeRecords(this.pending, this.codec, this.layout.dialect));
  }

  async finish(): Promise<BuiltTable> {
    await this.push(Buffer.alloc(0), 'nothing');
    await this.collectDelegated();
    const { draft } = this.target;
    const known = this.oids.map((oid) => this.cache.get(oid) as KnownChunk);
    const chunkRows = known.map(({ rows }) => rows);
    const width = known.reduce((widest, chunk) => Math.max(widest, chunk.width), 0);
    const bytes = this.head.length + sum(known.map((chunk) => chunk.bytes));
    const manifest = {
      ...this.layout,
      columns: columnNames(this.header, width),
      rows: sum(chunkRows),
      bytes,
      chunkRows,
    };
    const tree = await writeTableTree(draft, [await draft.writeBlob(this.head), ...this.oids]);
    let merged: RowStats | undefined;
    const stats = (): RowStats => {
      merged ??= mergeRowStats(unpackStats(known));
      return merged;
    };
    return {
      stored: new StoredTable(draft, manifest, tree),
      profile: () => {
        const uniqueKeys = this.cache.uniqueKeys(this.oids, (oid) => this.parseStored(oid));
        this.cache.save(this.oids);
        return { ...stats(), uniqueKeys };
      },
      survey: () => ({
        head: this.codec.decode(this.head),
        dialect: manifest.dialect,
        irregularities: stats().irregularities,
      }),
    };
  }

  private append(bytes: Buffer): void {
    const length = this.pending.length + bytes.length;
    if (length > this.block.length) this.block = Buffer.allocUnsafe(2 * length);
    bytes.copy(this.block, this.pending.copy(this.block));
    this.pending = this.block.subarray(0, length);
  }

  /** Recognises an earlier version's next chunk by its hash alone, which is many times faster than parsing it. */
  private skipExpected(expected: Oid | undefined, next: Continuation): boolean {
    const length = expected === undefined ? undefined : this.cache.get(expected)?.bytes;
    if (expected === undefined || length === undefined) return false;
    // One more code unit shows that the chunk's last line end is whole.
    if (length + (next === 'a new record' ? 0 : this.codec.unit) > this.pending.length) return false;
    const seam = this.codec.units(this.pending.subarray(length - this.codec.unit, length + this.codec.unit));
    if (seam === '\r\n' || hashObject({ type: 'blob', body: this.pending.subarray(0, length) }) !== expected)
      return false;
    this.oids.push(expected);
    this.pending = this.pending.subarray(length);
    return true;
  }

  private async add(view: Buffer): Promise<void> {
    const { codec, plan } = this;
    const oid = hashObject({ type: 'blob', body: view });
    // A copy, since the block is about to be filled again.
    const body = Buffer.from(view);
    if (!this.cache.get(oid) && !this.delegated.has(oid)) {
      if (!codec.isValid(body)) throw this.invalid(body, this.linesBefore(this.oids.length));
      const job =
        --this.chunksBeforeThread < 0 ? offerToThread({ bytes: body, encoding: codec.name, plan }) : undefined;
      const remember = (parsed: ParsedChunk | undefined): void => parsed && this.cache.add(oid, parsed);
      if (job) this.delegated.set(oid, job.then(remember));
      else this.parse(oid, body, this.oids.length);
    }
    if (!this.earlier.has(oid)) await this.target.draft.writeBlob(body, oid);
    this.oids.push(oid);
  }

  private parse(oid: Oid, body: Buffer, position: number): ParsedChunk {
    const text = this.codec.decode(body);
    const profile = this.located(
      position,
      () => text,
      () => profileChunk(text, this.plan),
    );
    const parsed = packProfile(body.length, profile);
    this.cache.add(oid, parsed);
    return parsed;
  }

  private parseStored(oid: Oid): ParsedChunk {
    return this.parse(oid, readBody(this.target.draft, oid, 'blob'), this.oids.indexOf(oid));
  }

  private async collectDelegated(): Promise<void> {
    for (const [oid, job] of this.delegated) {
      await job;
      if (!this.cache.get(oid)) this.parseStored(oid);
    }
  }

  /** Lines are counted only once there is an error to place. */
  private linesBefore(position: number): number {
    const count = (bytes: Buffer): number => countLineEnds(this.codec.units(bytes));
    return (
      count(this.head) + sum(this.oids.slice(0, position).map((oid) => count(readBody(this.target.draft, oid, 'blob'))))
    );
  }

  /** Runs `work` on the text that begins with the chunk at `position`, and gives any fault its line in the file. */
  private located<T>(position: number, text: () => string, work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof RecordFault)) throw error;
      throw error.onLine(this.linesBefore(position) + countLineEnds(text().slice(0, error.offset)) + 1);
    }
  }

  private invalid(bytes: Buffer, linesBefore: number): InvalidBytes {
    const lines = this.codec.units(bytes).split(/\r\n?|\n/);
    const bad = lines.findIndex((line) => this.codec.unit === 1 && !this.codec.isValid(Buffer.from(line, 'latin1')));
    return new InvalidBytes(linesBefore + (bad < 0 ? lines.length : bad + 1), this.codec.name);
  }
}
