const REVERT = '`tqlstore revert <trace> <rev>` undoes one document';
const RESTORE = '`tqlstore restore <trace> <rev>` goes back to a document';
const DISCARD = '`tqlstore restore <trace> HEAD --discard` throws away working edits';
const SWITCH = '`tqlstore switch <trace> <branch>` changes branch';
const UNTRACK = '`tqlstore untrack <trace>` stops following a file';
const DELETE = '`tqlstore delete <reference>` removes a row';
const PURGE = '`tqlstore purge <trace>` erases a whole history';
const UNBRANCH = '`tqlstore branch <trace> <name> --delete` removes a branch';
const MERGE = '`tqlstore merge <trace> <rev>` joins two branches';

/** What people type who know git or a shell, and the ways to do here what they may mean. */
const WAYS: [words: string, ...ways: string[]][] = [
  ['undo rollback back uncommit', REVERT, RESTORE, DISCARD],
  ['checkout co', SWITCH, RESTORE, DISCARD],
  ['reset', DISCARD, RESTORE, REVERT],
  ['redo recover undelete', RESTORE],
  ['discard clean abort', DISCARD],
  ['rm remove del drop', UNTRACK, DELETE, UNBRANCH, PURGE],
  ['forget ignore', UNTRACK, PURGE],
  ['erase wipe destroy filter-branch filter-repo', PURGE],
  ['stash', 'no command needs one: working edits are committed first, and never overwritten', DISCARD],
  ['add stage track save ci', 'there is no staging: `tqlstore commit <path>` records a file, new or changed'],
  ['unstage', 'there is no staging', UNTRACK, DISCARD],
  ['amend squash', 'documents are never rewritten: commit again', REVERT],
  ['rebase cherry-pick', MERGE, '`tqlstore diff --patch` and `tqlstore apply` carry one change over'],
  ['move', '`tqlstore mv <trace> <path>` moves a file', '`tqlstore rename <trace> <old> <new>` renames a column'],
  ['history reflog', '`tqlstore log [trace]` lists documents'],
  ['query select', '`tqlstore sql "SELECT …"` runs a query over traces'],
  ['ls', '`tqlstore list` lists traces'],
  ['cat', '`tqlstore show <trace> [rev]` prints a document'],
  ['tag', '`tqlstore branch <trace> <name>` gives the newest document a name'],
  [
    'update upload download',
    '`tqlstore pull` takes changes in, `tqlstore push` sends them, and `tqlstore sync` does both',
  ],
];

/** The hint for a word that is another tool's command. */
export function hintForOtherWord(word: string): string | undefined {
  const [, ...ways] = WAYS.find(([words]) => words.split(' ').includes(word.toLowerCase())) ?? [];
  return ways.length === 0 ? undefined : ways.join(';\n      ');
}
