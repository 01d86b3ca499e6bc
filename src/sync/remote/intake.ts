import { isWrittenByUs, readCommit } from '../../store/git/commit.ts';
import type { Oid } from '../../store/git/object.ts';
import { isSafeComponent, traceIdOf } from '../../store/git/ref-names.ts';
import { History } from '../../store/history/graph.ts';
import { LooseDocument } from '../../store/history/loose-document.ts';
import { faultOf, nameAt } from '../../store/history/stand-ins.ts';
import { checkPlainName, checkTraceName } from '../../store/working/paths.ts';
import type { Workspace } from '../../store/workspace.ts';
import { groupBy, unique } from '../../tql/collections.ts';
import { TqlError } from '../../tql/errors.ts';
import { splitAuthor } from '../../tql/model/authorship.ts';
import { few, shorten } from '../../tql/wording.ts';
import type { RemoteRef } from './remote-refs.ts';
import { Validator } from './validate.ts';

/** A branch whose newest commit cannot be read. Any later one that can heals it. */
export class UnreadableHead extends TqlError {}

/** Decides whether a ref here may name what was downloaded, and reads the commits in it that were made with stock git. */
export class Intake {
  private readonly validator: Validator;
  private readonly trusted: Set<Oid>;
  private readonly knownById: Map<string | undefined, [string, Oid][]>;
  private readonly spellings: Map<string, RemoteRef[]>;

  /** `known` are the refs here, whose history was checked when it came. */
  constructor(
    private readonly workspace: Workspace,
    offered: readonly RemoteRef[],
    known: ReadonlyMap<string, Oid>,
  ) {
    this.validator = new Validator(workspace.objects);
    this.trusted = new Set(known.values());
    this.knownById = groupBy(known, ([ref]) => traceIdOf(ref));
    this.spellings = groupBy(offered, ({ ref }) => ref.toLowerCase());
  }

  async check({ ref, oid, id, branch }: RemoteRef): Promise<void> {
    // A ref is a file, and on some disks it would be the same one as that of its twin in small letters.
    const isTwin = ref !== ref.toLowerCase() && (this.spellings.get(ref.toLowerCase())?.length ?? 0) > 1;
    if (isTwin || !ref.split('/').every(isSafeComponent))
      throw new TqlError('unsafe_path', 'its ref has a name that tqlstore never writes', '');
    if (branch === undefined) this.validator.digest(oid, this.trusted);
    else await this.trace(oid, id);
  }

  private async trace(head: Oid, id: string): Promise<void> {
    const { workspace, validator } = this;
    const { objects } = workspace;
    const history = new History(objects, workspace.gitdir, id);
    const old = new Set(this.knownById.get(id)?.flatMap(([, tip]) => history.documents(tip)));
    const fresh = history.documents(head).filter((commit) => !old.has(commit));
    for (const parent of unique(fresh.flatMap((commit) => history.parents(commit))))
      if (old.has(parent)) validator.trust(parent);

    const remarks = new Map<Oid, string[]>();
    for (const commit of fresh) {
      const hasStandIn = objects.standIn(commit) !== undefined;
      if (!hasStandIn && this.isSound(commit)) continue;
      validator.files(commit);
      const { makeStandIn } = await import('../../store/edit/stand-in.ts');
      const isHead = commit === head;
      remarks.set(commit, hasStandIn ? [] : await makeStandIn(workspace, history, { id, commit, isHead }));
    }
    const fault = faultOf(objects, head);
    if (fault) throw new UnreadableHead(fault.code, `${this.described(head)} cannot be read: ${fault.message}`, '');
    const name = nameAt(objects, head, id);
    checkTraceName(name);
    // Whoever sees a trace for the first time need not hear what happened to it long ago.
    for (const [commit, said] of remarks)
      if (old.size > 0 || commit === head) this.tell(name, commit, said, commit === head);
  }

  private isSound(commit: Oid): boolean {
    const { objects } = this.workspace;
    if (!isWrittenByUs(objects, commit)) return false;
    try {
      this.validator.document(commit);
      checkPlainName(readCommit(objects, commit).trace ?? '');
      return true;
    } catch (error) {
      // A newer release can read it, so it must not be passed over for good.
      if (!(error instanceof TqlError) || error.code === 'newer_format') throw error;
      return false;
    }
  }

  private described(commit: Oid): string {
    const { author } = readCommit(this.workspace.objects, commit);
    return `commit ${commit.slice(0, 7)} by ${shorten(splitAuthor(author).name)}`;
  }

  private tell(name: string, commit: Oid, remarks: readonly string[], isHead: boolean): void {
    const { workspace } = this;
    const warn = (remark: string): void => workspace.notify('warning', name, `${this.described(commit)}: ${remark}`);
    const fault = faultOf(workspace.objects, commit);
    if (fault) warn(`it cannot be read, and is passed over: ${fault.message}`);
    for (const remark of remarks) warn(remark);
    const others = isHead ? new LooseDocument(workspace.objects, commit).others.map((path) => shorten(path)) : [];
    if (others.length > 0) warn(`the next document drops what is no part of a trace: ${few(others)}`);
  }
}
