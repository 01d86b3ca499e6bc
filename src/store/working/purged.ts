import { createHash } from 'node:crypto';
import type { Oid } from '../git/object.ts';
import { traceRefs } from '../git/ref-names.ts';
import { History } from '../history/graph.ts';
import type { Purge } from '../settings.ts';
import type { Workspace } from '../workspace.ts';

function hashed(text: string): string {
  return createHash('sha256').update(`purged ${text}`).digest('hex').slice(0, 20);
}

/**
 * What identifies a history in a purge: one mark for each of its first documents. So it covers every branch, rename and
 * later commit, and no new trace of the same name. It is hashed, since a host may serve a commit to whoever knows its id.
 */
export function marksOf({ objects, gitdir }: Workspace, id: string, head: Oid): string[] {
  const history = new History(objects, gitdir, id);
  return history
    .documents(head)
    .filter((commit) => history.parents(commit).length === 0)
    .map((root) => `${hashed(id)}-${hashed(root)}`);
}

/** The histories that were purged here, or on a remote as it was last seen. */
export class PurgedHistories {
  /** For each mark, where it is known from. */
  private readonly places: Map<string, string>;
  private readonly ids: Set<string | undefined>;

  /** With a `remote`, what was purged only on the others is left out. */
  constructor(
    private readonly workspace: Workspace,
    remote?: string,
  ) {
    const { remotes, purges = [] } = workspace.settings;
    this.places = new Map([
      ...remotes
        .filter(({ name }) => name === (remote ?? name))
        .flatMap(({ name, purged = [] }) => purged.map((mark) => [mark, `on ${name}`] as const)),
      ...purges.flatMap(({ marks }) => marks.map((mark) => [mark, 'here'] as const)),
    ]);
    this.ids = new Set(Array.from(this.places.keys(), (mark) => mark.split('-')[0]));
  }

  /** Whether some history under this id was purged. It reads no commit. */
  hasId(id: string): boolean {
    return this.ids.size > 0 && this.ids.has(hashed(id));
  }

  /** `here` or `on origin`, if a commit continues a purged history. */
  placeOf(id: string, head: Oid): string | undefined {
    if (!this.hasId(id)) return undefined;
    return marksOf(this.workspace, id, head)
      .map((mark) => this.places.get(mark))
      .find(Boolean);
  }

  /** The same, for any branch of a trace here. */
  placeOfTrace(id: string): string | undefined {
    if (!this.hasId(id)) return undefined;
    return [...this.workspace.refs.list(traceRefs(id)).values()].map((head) => this.placeOf(id, head)).find(Boolean);
  }
}

export type UnfinishedPurge = Purge & Required<Pick<Purge, 'unfinished'>>;

export function unfinishedPurges({ settings }: Workspace): UnfinishedPurge[] {
  return (settings.purges ?? []).filter((purge): purge is UnfinishedPurge => purge.unfinished !== undefined);
}
