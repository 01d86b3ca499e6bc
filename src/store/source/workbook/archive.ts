import { posix } from 'node:path';
import { pipeline } from 'node:stream';
import { crc32, createInflateRaw } from 'node:zlib';
import { SaxesParser } from 'saxes';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { LIMITS } from '../../../tql/limits.ts';
import { asDamage, tooLargeUnpacked } from '../source.ts';

const STORED = 0;
const BLOCK = 96 * 1024;

export type Attributes = Record<string, string | undefined>;

/** Elements go by their local names, since writers choose their own prefixes. */
export interface XmlVisitor {
  open?(name: string, attributes: Attributes): void;
  /** `text` is what the element holds, if it holds no other element. */
  close?(name: string, text: string): void;
}

/** A link from one part of a workbook to another. `kind` is the last word of its type, such as `worksheet`. */
export interface Relationship {
  id: string;
  kind: string;
  part: string;
}

export function isSet(value: string | undefined): boolean {
  return value === '1' || value === 'true';
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

function encodingOf(start: Buffer): string {
  return { fffe: 'utf-16le', feff: 'utf-16be' }[start.toString('hex', 0, 2)] ?? 'utf-8';
}

/** The zip archive of XML parts that a workbook is. */
export class Archive {
  private constructor(
    private readonly zip: ZipFile,
    private readonly entries: Map<string, Entry>,
  ) {}

  /** The sizes that the entries state can be trusted, since none is unpacked beyond its own. */
  static async open(path: string): Promise<Archive> {
    let zip: ZipFile | undefined;
    try {
      zip = await yauzl.openPromise(path, { autoClose: false });
      const entries = new Map<string, Entry>();
      let size = 0;
      for await (const entry of zip.eachEntry()) {
        entries.set(entry.fileName.toLowerCase(), entry);
        if (/\.(xml|rels)$/i.test(entry.fileName)) size += entry.uncompressedSize;
        if (Math.max(size, entry.uncompressedSize) > LIMITS.unpackedBytes) throw tooLargeUnpacked();
      }
      return new Archive(zip, entries);
    } catch (error) {
      zip?.close();
      throw asDamage(error, 'the workbook');
    }
  }

  close(): void {
    this.zip.close();
  }

  /** Undefined if there is no such part. */
  sizeOf(part: string): number | undefined {
    return this.entries.get(part.toLowerCase())?.uncompressedSize;
  }

  async visit(part: string, visitor: XmlVisitor): Promise<void> {
    try {
      await this.parse(part, visitor);
    } catch (error) {
      throw asDamage(error, `the workbook's part ${part}`);
    }
  }

  /** The links from a part, or with a blank name, from the archive itself. */
  async relationships(from: string): Promise<Relationship[]> {
    const { dir, base } = posix.parse(from);
    const listing = posix.join(dir, '_rels', `${base}.rels`);
    const links: Relationship[] = [];
    if (this.sizeOf(listing) === undefined) return links;
    await this.visit(listing, {
      open(name, { Id: id = '', Type: type = '', Target: target = '', TargetMode: mode }) {
        if (name === 'Relationship' && mode !== 'External')
          links.push({ id, kind: posix.basename(type), part: posix.resolve('/', dir, target).slice(1) });
      },
    });
    return links;
  }

  /** yauzl would inflate in small blocks, each of which waits for another thread, and it checks no checksum. */
  private async *unpack(part: string): AsyncGenerator<Buffer> {
    const entry = this.entries.get(part.toLowerCase());
    if (!entry) throw new Error('it is missing');
    if (entry.isEncrypted()) throw new Error('it is encrypted');
    const stored = await this.zip.openReadStreamPromise(entry, { decodeFileData: false });
    // A failure reaches the loop below, through the stream that it destroys.
    const blocks =
      entry.compressionMethod === STORED ? stored : pipeline(stored, createInflateRaw({ chunkSize: BLOCK }), () => {});
    let [size, checksum] = [0, 0];
    for await (const bytes of blocks as AsyncIterable<Buffer>) {
      size += bytes.length;
      if (size > entry.uncompressedSize) throw new Error('it is larger than the archive says');
      checksum = crc32(bytes, checksum);
      yield bytes;
    }
    if (checksum !== entry.crc32) throw new Error('its checksum is wrong');
  }

  private async parse(part: string, { open, close }: XmlVisitor): Promise<void> {
    const parser = new SaxesParser({ position: false, xmlns: false });
    let text = '';
    let bytesSinceTag = 0;
    const gather = (piece: string): void => {
      text += piece;
    };
    parser.on('text', gather);
    parser.on('cdata', gather);
    parser.on('opentag', ({ name, attributes }) => {
      text = '';
      bytesSinceTag = 0;
      open?.(localName(name), attributes);
    });
    parser.on('closetag', ({ name }) => {
      close?.(localName(name), text);
      text = '';
    });
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    for await (const bytes of this.unpack(part)) {
      bytesSinceTag += bytes.length;
      if (bytesSinceTag > LIMITS.recordBytes) throw tooLargeUnpacked(`one text in ${part}`, LIMITS.recordBytes);
      decoder ??= new TextDecoder(encodingOf(bytes), { fatal: true });
      parser.write(decoder.decode(bytes, { stream: true }));
    }
    parser.close();
  }
}
