import { type Draft, type NewCommit, withDraft } from '../../store/git/draft.ts';
import { FILE_MODE, type Oid } from '../../store/git/object.ts';
import type { Workspace } from '../../store/workspace.ts';

// Commits that are written only to be pushed, and so belong to no branch here.

type Outgoing = Omit<NewCommit, 'author' | 'time'>;

export function writeOutgoing(workspace: Workspace, build: (draft: Draft) => Promise<Outgoing>): Promise<Oid> {
  return withDraft(workspace.objects, async (draft) => {
    const commit = await draft.writeCommit({
      ...(await build(draft)),
      author: workspace.author,
      time: workspace.now(),
    });
    await draft.flush();
    return commit;
  });
}

export interface FileCommit {
  file: string;
  text: string;
  message: string;
  parents?: Oid[];
}

/** A commit that holds one file. */
export function writeFileCommit(workspace: Workspace, { file, text, message, parents = [] }: FileCommit): Promise<Oid> {
  return writeOutgoing(workspace, async (draft) => {
    const oid = await draft.writeBlob(Buffer.from(text));
    return { tree: await draft.writeTree([{ name: file, mode: FILE_MODE, oid }]), parents, message };
  });
}
