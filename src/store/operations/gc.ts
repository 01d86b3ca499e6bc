import { MB } from '../../tql/limits.ts';
import { inspect, removeFile, removeLeftovers } from '../disk/files.ts';
import { withLock } from '../disk/lock.ts';
import { DamagedObject, type Oid } from '../git/object.ts';
import type { PackReader } from '../git/pack-reader.ts';
import { PackWriter } from '../git/pack-writer.ts';
import type { Workspace } from '../workspace.ts';

export interface GcResult {
  /** Objects that went into the new pack. */
  packed: number;
  /** Loose objects and small packs that it replaced. */
  filesRemoved: number;
}

/** Rewriting a larger pack would cost more than having one more saves. */
const SMALL_PACK = 4 * MB;
const MOST_SMALL_PACKS = 40;
/** Ids are evenly spread, so four of the 256 folders tell when there are about 2,500 loose objects. */
const SAMPLED_FOLDERS = ['17', '57', '97', 'd7'];
const MOST_SAMPLED = 40;

function isSmall({ stem }: PackReader): boolean {
  return (inspect(`${stem}.pack`)?.size ?? 0) < SMALL_PACK;
}

/** Moves loose objects and the chosen packs into one pack. No object is dropped, so writers beside it lose nothing. */
export function repack(
  workspace: Workspace,
  isReplaced: (pack: PackReader) => boolean,
  dropsDamaged = false,
): Promise<GcResult> {
  const { objects, gitdir } = workspace;
  return withLock(gitdir, 'gc', async () => {
    removeLeftovers(gitdir);
    const loose = objects.looseOids();
    const packs = objects.rescan().filter(isReplaced);
    if (loose.length === 0 && packs.length < (dropsDamaged ? 1 : 2)) return { packed: 0, filesRemoved: 0 };
    const oids = [...new Set([...loose, ...packs.flatMap((pack) => [...pack.oids()])])];
    const writer = new PackWriter(gitdir);
    const damaged = new Set<Oid>();
    try {
      for (const [done, oid] of oids.entries()) {
        workspace.progress('packing', done, oids.length);
        try {
          await writer.add(oid, objects.read(oid));
        } catch (error) {
          if (!(error instanceof DamagedObject)) throw error;
          damaged.add(oid);
        }
      }
      const stem = await writer.install();
      const replaced = packs.filter(
        (pack) => pack.stem !== stem && (dropsDamaged || ![...damaged].some((oid) => pack.has(oid))),
      );
      const files = [
        ...replaced.flatMap((pack) => ['idx', 'pack', 'rev', 'bitmap'].map((suffix) => `${pack.stem}.${suffix}`)),
        ...loose.filter((oid) => !damaged.has(oid)).map((oid) => objects.loosePath(oid)),
      ];
      for (const file of files) removeFile(file);
      objects.rescan();
      return { packed: oids.length - damaged.size, filesRemoved: files.length - 3 * replaced.length };
    } finally {
      writer.discard();
    }
  });
}

/**
 * Compacts the store. It needs no system git, and is safe beside a running daemon.
 *
 * @example
 * await gc(workspace);
 */
export function gc(workspace: Workspace): Promise<GcResult> {
  return repack(workspace, isSmall);
}

export async function gcIfDue(workspace: Workspace): Promise<void> {
  const { objects } = workspace;
  const hasManyPacks =
    objects.packs().length > MOST_SMALL_PACKS && objects.packs().filter(isSmall).length > MOST_SMALL_PACKS;
  // Rewriting the small packs each time would make every run cost more than the last.
  if (hasManyPacks || objects.looseOids(SAMPLED_FOLDERS).length > MOST_SAMPLED)
    await repack(workspace, (pack) => hasManyPacks && isSmall(pack));
}
