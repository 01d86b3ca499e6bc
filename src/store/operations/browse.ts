import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { type DocumentDiff, diffVersions } from '../../tql/diff/document.ts';
import type { NoteFacetName } from '../../tql/model/facets.ts';
import { Attribution } from '../history/attribution.ts';
import { describeChanges } from '../history/message.ts';
import { isLargeChange } from '../history/table-change.ts';
import { openTrace, type Trace } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { documentNumbers, type LogEntry, logEntry } from './log.ts';
import type { DocumentView } from './show.ts';

const SLICE_MS = 5;

/** A trace as it stood when it was opened, for a reader that shows a little at a time. Nothing is read until asked for. */
export class TraceView {
  readonly name: string;
  readonly head: string;
  readonly #trace: Trace;
  #attribution: Attribution | undefined;

  constructor(workspace: Workspace, name: string | undefined) {
    this.#trace = openTrace(workspace, name);
    this.name = this.#trace.name;
    this.head = this.#trace.head;
  }

  /** Its commits, by document number. */
  get commits(): readonly string[] {
    return this.#trace.documents;
  }

  /** The numbers of its documents, newest first; with a column, of those that changed it. */
  numbers(column?: string): number[] {
    return [...documentNumbers(this.#trace, column)];
  }

  entry(number: number): LogEntry {
    return logEntry(this.#trace, number);
  }

  parents(commit: string): string[] {
    return this.#trace.history.parents(commit);
  }

  document(commit = this.head): DocumentView {
    return this.#trace.snapshot(commit);
  }

  /** The size of a document, as phrases such as `3 rows`. */
  describe(commit: string): string[] {
    return describeChanges(undefined, this.#trace.snapshot(commit));
  }

  /** Undefined where comparing would take a noticeable time, unless `evenIfLarge`. */
  diff(from: string, to: string, evenIfLarge: boolean): DocumentDiff | undefined {
    const before = this.#trace.snapshot(from);
    const after = this.#trace.snapshot(to);
    return isLargeChange(before, after) && !evenIfLarge ? undefined : diffVersions(before, after);
  }

  /** The commit of the side of a conflict that this workspace had before the merge. */
  ownSide(conflict: string): string | undefined {
    return this.#trace.state.ownSides?.[conflict];
  }

  /**
   * The document that last changed a note, as of a commit. The walk can cross thousands of documents, so it lets other
   * work in, and gives up once it is no longer wanted.
   */
  async lastChange(
    commit: string,
    facet: NoteFacetName,
    label: string,
    isWanted: () => boolean,
  ): Promise<LogEntry | undefined> {
    this.#attribution ??= new Attribution(this.#trace.objects);
    let oldest = commit;
    let pauseAt = 0;
    for (oldest of this.#attribution.stepsBack(commit, facet, label, null)) {
      if (Date.now() < pauseAt) continue;
      await yieldToOthers();
      if (!isWanted()) return undefined;
      pauseAt = Date.now() + SLICE_MS;
    }
    return this.entry(this.commits.indexOf(oldest));
  }
}
