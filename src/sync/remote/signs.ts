import { HEADS } from '../../store/git/ref-names.ts';
import type { FileCommit } from './outgoing.ts';

// Branches of one commit and one file, which tells a person who comes across it what they are looking at.

export const MARK: FileCommit = {
  file: 'README',
  text: 'This branch is a mark that tqlstore reads by its name. Deleting it can let private rows be pushed here.\n',
  message: 'leave a mark',
};

/** Not `main`, which stays free for whoever keeps code in the same repository. */
export const FRONT_PAGE_REF = `${HEADS}/tql-readme`;

export const FRONT_PAGE: FileCommit = {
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
