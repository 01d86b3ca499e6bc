import fs from 'node:fs';
import { sameDocument } from '../../tql/model/facets.ts';
import { completeDocument } from '../../tql/text/read.ts';
import { readAt, withFile } from '../disk/files.ts';
import { readDocuments } from '../history/snapshot.ts';
import type { Workspace } from '../workspace.ts';
import { filePath, isConversation } from './paths.ts';
import { listStates, type TraceState } from './state.ts';
import { QUIETLY, readTqlFile } from './text-file.ts';
import { traceOf } from './trace.ts';

/** The traces whose file is gone. A new file with the content of one of them is that file, moved. */
export class MissingTraces {
  private states: TraceState[] | undefined;

  constructor(private readonly workspace: Workspace) {}

  movedTo(name: string): TraceState | undefined {
    const { workspace } = this;
    this.states ??= listStates(workspace).filter((state) => !fs.existsSync(filePath(workspace, state.name, 'main')));
    const found = this.states.find(
      (state) => isConversation(state.name) === isConversation(name) && this.holdsSame(state, name),
    );
    this.states = this.states.filter((state) => state !== found);
    return found;
  }

  private holdsSame(state: TraceState, name: string): boolean {
    const trace = traceOf(this.workspace, state);
    const path = filePath(this.workspace, name, 'main');
    if (isConversation(name)) {
      return sameDocument(
        readTqlFile(path, name, QUIETLY).map(completeDocument).at(-1),
        readDocuments(trace.objects, [trace.head])[0],
      );
    }
    const { stored } = trace.snapshot();
    if (fs.statSync(path).size !== stored.manifest.bytes) return false;
    return withFile(path, 'r', (fd) => {
      let at = 0;
      for (const bytes of stored.bytes()) {
        if (!readAt(fd, at, bytes.length).equals(bytes)) return false;
        at += bytes.length;
      }
      return true;
    });
  }
}
