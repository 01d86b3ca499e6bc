import type { Oid } from '../../store/git/object.ts';
import { HEADS } from '../../store/git/ref-names.ts';
import { changeRemote, type Remote } from '../../store/settings.ts';
import type { Workspace } from '../../store/workspace.ts';
import type { RefUpdate, Transport } from '../transport/transport.ts';
import { checkRoomFor } from './branch-names.ts';
import { writeFileCommit } from './outgoing.ts';
import { type RemoteRef, remoteRefs } from './remote-refs.ts';
import { FRONT_PAGE, FRONT_PAGE_REF } from './signs.ts';

/** A remote that has been reached, with its refs as they stand. */
export class Link {
  /** The refs that continue a purged history. They are not in `offered`. */
  readonly purged = new Map<string, Oid>();

  constructor(
    readonly workspace: Workspace,
    public remote: Remote,
    readonly transport: Transport,
    readonly offered: Map<string, Oid>,
  ) {}

  get traces(): RemoteRef[] {
    return remoteRefs(this.offered).filter(({ branch }) => branch !== undefined);
  }

  get digests(): RemoteRef[] {
    return remoteRefs(this.offered).filter(({ branch }) => branch === undefined);
  }

  /** Changes what the settings say of the remote, if that is any change. */
  async remember(change: Partial<Remote>): Promise<void> {
    const changed = { ...this.remote, ...change };
    if (JSON.stringify(changed) === JSON.stringify(this.remote)) return;
    await changeRemote(this.workspace.gitdir, changed.name, change);
    this.remote = changed;
  }

  /** Stores the objects behind those of some refs that no ref here names, and returns their commits. */
  async download(wanted: readonly Pick<RemoteRef, 'ref' | 'oid'>[]): Promise<Oid[]> {
    if (wanted.length === 0) return [];
    const present = new Set(this.workspace.refs.list('refs').values());
    const absent = wanted.filter(({ oid }) => !present.has(oid));
    if (absent.length > 0)
      await this.transport.download(new Map(absent.map(({ ref, oid }) => [ref, oid])), [...present]);
    return absent.map(({ oid }) => oid);
  }

  /** Changes the remote's refs, and returns the reason for each that was refused. */
  async upload(updates: readonly RefUpdate[], present: readonly Oid[] = []): Promise<Map<string, string>> {
    if (updates.length === 0) return new Map();
    checkRoomFor(this.remote.name, updates, this.offered);
    if (this.isBlank) await this.putUpFrontPage();
    return this.send(updates, present);
  }

  private get isBlank(): boolean {
    return ![...this.offered.keys(), ...this.purged.keys()].some((ref) => ref.startsWith(`${HEADS}/`));
  }

  /**
   * A host makes the first branch that it gets the default, which visitors see and nobody may delete. So this goes in a
   * push of its own. A refusal does no harm: a teammate was first, or the host takes only traces.
   */
  private async putUpFrontPage(): Promise<void> {
    const to = await writeFileCommit(this.workspace, FRONT_PAGE);
    await this.send([{ ref: FRONT_PAGE_REF, from: undefined, to }], []);
  }

  private async send(updates: readonly RefUpdate[], present: readonly Oid[]): Promise<Map<string, string>> {
    const refused = await this.transport.upload(updates, present);
    for (const { ref, to } of updates.filter((update) => !refused.has(update.ref))) {
      this.purged.delete(ref);
      if (to) this.offered.set(ref, to);
      else this.offered.delete(ref);
    }
    return refused;
  }
}
