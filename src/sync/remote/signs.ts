import { withDraft } from '../../store/git/draft.ts';
import { FILE_MODE, type Oid } from '../../store/git/object.ts';
import { HEADS } from '../../store/git/ref-names.ts';
import type { Workspace } from '../../store/workspace.ts';

/** A branch of one commit and one file, which tells a person who comes across it what they are looking at. */
interface Sign {
  file: string;
  text: string;
  message: string;
}

export const MARK: Sign = {
  file: 'README',
  text: 'This branch is a mark that tqlstore reads by its name. Deleting it can let private rows be pushed here.\n',
  message: 'leave a mark',
};

/** Not `main`, which stays free for whoever keeps code in the same repository. */
export const FRONT_PAGE_REF = `${HEADS}/tql-readme`;

export const FRONT_PAGE: Sign = {
  file: 'README.md',
  text: `# A tqlstore remote

This repository holds notes on what a team's data means, and may hold its tables too. The program tqlstore keeps them.
To get them as ordinary files, install it and run:

    tqlstore clone <the address of this repository>

| Branches | Hold |
| --- | --- |
| \`tql/<file>/<branch>\` | One file's history. Its notes are in \`notes\`. The files in \`table\`, joined in order, are the table |
| \`tql-memory/…\` | Notes that a team has published, with no rows |
| \`tql-marks/…\` | Marks that say what must not be pushed here. Do not delete them |

Keep this branch as the default, since a host does not let its default be deleted. tqlstore never reads or changes it, so edit it as you like.
`,
  message: 'say what this repository is',
};

export function writeSign(workspace: Workspace, { file, text, message }: Sign): Promise<Oid> {
  return withDraft(workspace.objects, async (draft) => {
    const oid = await draft.writeBlob(Buffer.from(text));
    const tree = await draft.writeTree([{ name: file, mode: FILE_MODE, oid }]);
    const { author } = workspace;
    const commit = await draft.writeCommit({ tree, parents: [], author, time: workspace.now(), message });
    await draft.flush();
    return commit;
  });
}
