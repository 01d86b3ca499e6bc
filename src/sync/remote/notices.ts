import type { Workspace } from '../../store/workspace.ts';

/** Passes on each notice once for as long as it lasts, however many rounds with a remote repeat it. */
export class Notices {
  private current = new Set<string>();

  constructor(private readonly workspace: Workspace) {}

  /** The workspace for another round. One that follows a round that was cut short counts as the rest of that. */
  next(resumes = false): Workspace {
    const { options } = this.workspace;
    const previous = this.current;
    const current = resumes ? previous : new Set<string>();
    this.current = current;
    return this.workspace.with({
      onNotice: (notice) => {
        const key = JSON.stringify(notice);
        if (!previous.has(key) && !current.has(key)) options.onNotice?.(notice);
        current.add(key);
      },
    });
  }
}
