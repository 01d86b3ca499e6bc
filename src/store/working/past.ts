import * as v from 'valibot';
import type { Rewrite } from '../../tql/merge/stale-origin.ts';
import type { Oid } from '../git/object.ts';
import type { Role } from './paths.ts';

/** A stale save that was merged, for a user who then says that it was meant as it stood. */
export interface MergedSave {
  saved: Oid;
  /** The document that the merge gave. */
  into: Oid;
  /** The ids of the conflicts that it opened. */
  conflicts: string[];
  /** The facets that the file held. */
  facets: string[];
}

/** What a working file held before, and so what an editor may still hold. */
export interface FilePast {
  rewrites: Rewrite<Oid>[];
  merged?: MergedSave;
}

export type Pasts = Partial<Record<Role, FilePast>>;

const Past = v.object({
  rewrites: v.array(v.object({ from: v.string(), to: v.string(), isSeen: v.optional(v.boolean()) })),
  merged: v.optional(
    v.object({ saved: v.string(), into: v.string(), conflicts: v.array(v.string()), facets: v.array(v.string()) }),
  ),
});

export const StoredPasts = v.object({ main: v.optional(Past), notes: v.optional(Past) });

const MOST_REWRITES = 60;
/** Once a file has been saved, only a second editor can hold a state from before. */
const MOST_SEEN = 3;

/** An editor most likely holds one of the first states since its last save, or one of the newest, so the middle gives way. */
export function afterRewrite(past: FilePast | undefined, from: Oid, to: Oid): FilePast {
  const rewrites = [...(past?.rewrites.filter((rewrite) => rewrite.from !== from) ?? []), { from, to }];
  return { ...past, rewrites: rewrites.length > MOST_REWRITES ? rewrites.toSpliced(MOST_REWRITES / 2, 1) : rewrites };
}

export function afterOrdinarySave(past: FilePast | undefined): FilePast | undefined {
  return past && { rewrites: past.rewrites.slice(-MOST_SEEN).map((rewrite) => ({ ...rewrite, isSeen: true })) };
}

/** The editor that made the save now holds it, and no longer the state that it came from. */
export function afterStaleSave(merged: MergedSave): FilePast {
  return { rewrites: [{ from: merged.saved, to: merged.into }], merged };
}
