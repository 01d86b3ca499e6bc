import type { Oid } from '../../store/git/object.ts';
import { HEADS } from '../../store/git/ref-names.ts';
import { TqlError } from '../../tql/errors.ts';
import type { RefUpdate } from '../transport/transport.ts';

/** Git cannot hold a branch `tql` beside a branch `tql/sales.csv/main`, and says only that it failed to update a ref. */
export function checkRoomFor(remote: string, updates: readonly RefUpdate[], offered: ReadonlyMap<string, Oid>): void {
  const folders = updates.flatMap(({ ref, to }) =>
    to ? Array.from(ref.matchAll(/\//g), ({ index }) => ref.slice(0, index)) : [],
  );
  const branch = folders.find((folder) => offered.has(folder))?.slice(HEADS.length + 1);
  if (branch === undefined) return;
  throw new TqlError(
    'push_rejected',
    `${remote} has a branch named ${branch}, so git lets it have none under ${branch}/`,
    'rename or delete that branch there, or use another repository; nothing was lost',
  );
}
