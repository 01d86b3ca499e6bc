import type { Oid } from '../../store/git/object.ts';
import { DIGESTS, decodeName, HEADS, TRACES } from '../../store/git/ref-names.ts';

/** A branch of a trace on a remote, or with no `branch`, a digest. */
export interface RemoteRef {
  ref: string;
  oid: Oid;
  id: string;
  branch: string | undefined;
}

export function remoteRefs(listed: ReadonlyMap<string, Oid>): RemoteRef[] {
  return [...listed].flatMap(([ref, oid]) => {
    const [kind, id = '', branch, extra] = ref.startsWith(`${HEADS}/`) ? ref.slice(HEADS.length + 1).split('/') : [];
    const isOurs = branch === undefined ? kind === DIGESTS : kind === TRACES && extra === undefined;
    return isOurs ? { ref, oid, id, branch: branch && decodeName(branch) } : [];
  });
}

export function digestRef(publisher: string): string {
  return `${HEADS}/${DIGESTS}/${publisher}`;
}
