import fs from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { refuseConflictMarkers } from '../../tql/csv/damage.ts';
import { TqlError } from '../../tql/errors.ts';
import { LIMITS, MB } from '../../tql/limits.ts';
import { startOfFile } from '../disk/files.ts';
import { buildFromFile } from '../table/from-file.ts';
import { asDamage, type Extract, type SourceReader, tooLargeUnpacked } from './source.ts';

async function unpack(path: string, take: (bytes: Buffer) => void): Promise<void> {
  let size = 0;
  try {
    await pipeline(fs.createReadStream(path), createGunzip({ chunkSize: MB }), async (pieces) => {
      for await (const bytes of pieces as AsyncIterable<Buffer>) {
        size += bytes.length;
        if (size > LIMITS.unpackedBytes) break;
        take(bytes);
      }
    });
  } catch (error) {
    if (size <= LIMITS.unpackedBytes) throw asDamage(error, 'the archive');
  }
  if (size > LIMITS.unpackedBytes) throw tooLargeUnpacked();
}

async function extract(path: string, unpacked: string): Promise<Extract> {
  // The size that gzip states wraps around at 4 GB, and can be false. So it is measured, before anything fills the disk.
  await unpack(path, () => {});
  fs.writeFileSync(unpacked, '');
  await unpack(path, (bytes) => fs.appendFileSync(unpacked, bytes));
  return {
    async build(target, given) {
      const built = await buildFromFile(target, unpacked, given, () => {});
      refuseConflictMarkers(built.survey());
      return { ...built, facts: { columns: new Map() }, isGuessed: true };
    },
  };
}

/** What a gzip file holds is a table file like any other, and is kept byte for byte. */
export const openGzip: SourceReader = async (path, scratch) => {
  if (!startOfFile(path, 2).equals(Buffer.from([0x1f, 0x8b])))
    throw new TqlError(
      'unreadable_table',
      'this is no gzip archive',
      'if it is unpacked already, take .gz off its name',
    );
  return { parts: [{ extract: () => extract(path, scratch()) }] };
};
