import { FactIndex } from '../disk/cache.ts';
import { readCommit } from '../git/commit.ts';
import type { ObjectReader, Oid } from '../git/object.ts';

/** A trace's commits and their parents. The links are cached, so numbering 5,000 documents reads one file. */
export class History {
  private readonly index: FactIndex<string>;
  private readonly orders = new Map<Oid, Oid[]>();

  constructor(
    private readonly objects: ObjectReader,
    gitdir: string,
    traceId: string,
  ) {
    this.index = new FactIndex(gitdir, `history/${traceId}`);
  }

  parents(commit: Oid): Oid[] {
    const joined = this.index.get(commit, () => readCommit(this.objects, commit).parents.join(' '));
    if (joined.length <= 40) return joined === '' ? [] : [joined];
    return joined.split(' ');
  }

  /** The commits by document number: along first parents, with a merge's other commits just before that merge. */
  documents(head: Oid): Oid[] {
    const known = this.orders.get(head);
    if (known) return known;
    const order: Oid[] = [];
    const seen = new Set<Oid>();
    // Each frame is a run of first parents, newest first; its oldest commit is numbered once its other parents are.
    const runFrom = (start: Oid): Oid[] => {
      const run: Oid[] = [];
      for (let commit: Oid | undefined = start; commit && !seen.has(commit); commit = this.parents(commit)[0])
        run.push(commit);
      return run;
    };
    for (const frames = [runFrom(head)]; frames.length > 0; ) {
      const commit = frames.at(-1)?.at(-1);
      const other = commit && this.parents(commit).find((parent) => !seen.has(parent));
      if (commit === undefined) frames.pop();
      else if (other) frames.push(runFrom(other));
      else {
        frames.at(-1)?.pop();
        seen.add(commit);
        order.push(commit);
      }
    }
    this.index.save();
    this.orders.set(head, order);
    return order;
  }

  /** The commits of `head` that `other` lacks, oldest first. */
  missingFrom(other: Oid | undefined, head: Oid): Oid[] {
    if (other === head) return [];
    const known = new Set(other ? this.documents(other) : []);
    return this.documents(head).filter((commit) => !known.has(commit));
  }

  /** The newest commits that both sides have: none for unrelated histories, several after a criss-cross. */
  mergeBases(ours: readonly Oid[], theirs: Oid): Oid[] {
    const known = new Set(ours.flatMap((commit) => this.documents(commit)));
    const common = this.documents(theirs).filter((commit) => known.has(commit));
    const older = new Set(common.flatMap((commit) => this.parents(commit)));
    return common.filter((commit) => !older.has(commit)).sort();
  }
}
