import { memoised } from '../../tql/collections.ts';
import { cellChanges } from '../../tql/diff/changes.ts';
import { diffTables, type FacetDiff } from '../../tql/diff/document.ts';
import type { Place } from '../../tql/merge/conflict.ts';
import { cell, type NoteFacetName, type Row, sameRow } from '../../tql/model/facets.ts';
import { labelledRows } from '../../tql/model/rows.ts';
import { readCommit } from '../git/commit.ts';
import type { ObjectReader, Oid } from '../git/object.ts';
import { partsOf, readSnapshot, readStoredFacet } from './snapshot.ts';

/** Past this many changes of a table, the search for who edited a cell stops at the oldest one seen. */
const MOST_TABLE_DIFFS = 25;

/** Finds the commit that last changed a note or a cell, by following whichever parent already had it. */
export class Attribution {
  private readonly parentsOf = memoised((commit) => readCommit(this.objects, commit).parents);
  private readonly partsOf = memoised((commit) => partsOf(this.objects, commit));
  private readonly facets = new Map<NoteFacetName, (commit: Oid) => Map<string, Row>>();
  private readonly diffOf = memoised((pair): FacetDiff => {
    const [parent = '', commit = ''] = pair.split(' ');
    return diffTables(this.snapshotAt(parent), this.snapshotAt(commit));
  });

  constructor(
    private readonly objects: ObjectReader,
    private readonly snapshotAt = memoised((commit) => readSnapshot(objects, commit)),
  ) {}

  /** For no column, the row as a whole, or its deletion. A rename of the table's column changes no note. */
  ofNote(head: Oid, facet: NoteFacetName, label: string, column: string | null): Oid {
    return [...this.stepsBack(head, facet, label, column)].at(-1) ?? head;
  }

  /** The same for the place of a conflict between notes. */
  ofPlace(head: Oid, { facet, row, column }: Omit<Place, 'kind'>): Oid {
    return facet === 'table' ? head : this.ofNote(head, facet, row ?? '', column);
  }

  /** The commits that already had a note, newest first, for a caller that must not block for the whole walk. */
  *stepsBack(head: Oid, facet: NoteFacetName, label: string, column: string | null): Generator<Oid> {
    const rowsAt = this.rowsOf(facet);
    let commit = head;
    let name = label;
    for (;;) {
      yield commit;
      const rows = rowsAt(commit);
      const row = rows.get(name);
      const isSame = (old: Row | undefined): boolean =>
        column === null || !old || !row ? sameRow(old, row) : cell(old, column) === cell(row, column);
      const formerName = (old: Map<string, Row>): string | undefined => {
        if (old.has(name) || !row) return isSame(old.get(name)) ? name : undefined;
        return [...old].find(
          ([former, candidate]) =>
            !rows.has(former) && cell(row, 'column') && sameRow({ ...candidate, column: name }, row),
        )?.[0];
      };
      const steps = this.parentsOf(commit).map((parent) => [parent, formerName(rowsAt(parent))] as const);
      const [parent, former] = steps.find(([, found]) => found !== undefined) ?? [];
      if (parent === undefined || former === undefined) return;
      commit = parent;
      name = former;
    }
  }

  /** Without a place, the last commit that changed the table at all. */
  ofTable(head: Oid, place?: { row: number; column: string | null }): Oid {
    let commit = head;
    let at = place;
    for (let diffs = 0; ; ) {
      const parents = this.parentsOf(commit);
      const unchanged = parents.find((parent) => this.partsOf(parent).table === this.partsOf(commit).table);
      if (unchanged) {
        commit = unchanged;
        continue;
      }
      if (!at || ++diffs > MOST_TABLE_DIFFS) return commit;
      const { row, column } = at;
      const steps = parents.map((parent) => ({ parent, diff: this.diffOf(`${parent} ${commit}`) }));
      const step = steps.find(({ diff }) => {
        if (diff.rows.origin.of(row) < 0 || diff.columns.added.includes(column ?? '')) return false;
        return !cellChanges('table', diff, row).some((change) => column === null || change.column === column);
      });
      if (!step) return commit;
      commit = step.parent;
      at = {
        row: step.diff.rows.origin.of(row),
        column: step.diff.columns.renamed.find(({ to }) => to === column)?.from ?? column,
      };
    }
  }

  private rowsOf(facet: NoteFacetName): (commit: Oid) => Map<string, Row> {
    const known = this.facets.get(facet);
    if (known) return known;
    const inBlob = memoised((blob) => labelledRows(facet, readStoredFacet(this.objects, blob, facet)));
    const inCommit = memoised((commit) => inBlob(this.partsOf(commit).facet(facet)));
    this.facets.set(facet, inCommit);
    return inCommit;
  }
}
