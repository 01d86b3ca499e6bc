import { partsOf } from '../history/snapshot.ts';
import { baseOnBranch } from '../history/source-saves.ts';
import { type FollowedSource, followedSources, isDue, sight, tracesOf } from '../working/followed.ts';
import type { TraceState } from '../working/state.ts';
import type { Trace } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';

/** How a trace stands to the source that it is read from. */
export interface SourceStatus {
  file: string;
  sheet?: string;
  /** Set if the table has edits that the source lacks: the document that holds it as the source does. */
  lacksEditsSince?: number;
  /** Set if the workbook no longer has the sheet. */
  sheetRemoved?: true;
}

/** The sources that a workspace follows, as `status` sees them. None of them is unpacked. */
export class SourceSurvey {
  private readonly sources: FollowedSource[];

  constructor(
    private readonly workspace: Workspace,
    private readonly states: readonly TraceState[],
  ) {
    this.sources = followedSources(workspace).filter(({ file }) => tracesOf(file, states).length > 0);
  }

  files(): { changed: string[]; missing: string[] } {
    const seen = this.sources.map((source) => ({ source, now: sight(this.workspace, source.file, source.read) }));
    return {
      changed: seen.flatMap(({ source, now }) => (now && isDue(source, now, this.states) ? source.file : [])),
      missing: seen.flatMap(({ source, now }) => (now ? [] : source.file)),
    };
  }

  statusOf(trace: Trace): SourceStatus | undefined {
    const { objects } = this.workspace;
    const { source: link } = trace.state;
    const source = this.sources.find(({ file }) => file === link?.file);
    if (!link || !source) return undefined;
    const { file, sheet } = link;
    if (sheet !== undefined && source.read?.traces.includes(trace.state.id) && !source.sheets.includes(sheet))
      return { file, sheet, sheetRemoved: true };
    const base = objects.has(link.base) ? baseOnBranch(objects, trace.history, trace.head, link.base) : undefined;
    const isBehind = base && partsOf(objects, base).table !== partsOf(objects, trace.head).table;
    return {
      file,
      ...(sheet !== undefined && { sheet }),
      ...(isBehind && { lacksEditsSince: trace.documents.indexOf(base) }),
    };
  }
}
