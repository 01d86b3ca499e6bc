import { posix } from 'node:path';
import { withoutExtension } from '../../tql/file-names.ts';
import { listFolder } from '../disk/files.ts';
import { folded, traceNameOf } from '../working/paths.ts';
import type { Workspace } from '../workspace.ts';

const LONGEST_SHEET = 40;

/** Letters and digits are safe in a file's name on every system, and need no quotes in a shell. */
function plainName(sheet: string): string {
  const words = sheet.normalize().match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu) ?? ['sheet'];
  return [...words.join('_')].slice(0, LONGEST_SHEET).join('');
}

/** `book_Q1_sales.csv` for the sheet `Q1 sales` of `book.xlsx`, and `t.csv` for `t.parquet` or `t.csv.gz`. */
export function usualName(file: string, sheet: string | undefined): string {
  const stem = withoutExtension(file);
  if (sheet !== undefined) return `${stem}_${plainName(sheet)}.csv`;
  return /\.gz$/i.test(file) ? stem : `${stem}.csv`;
}

/** The wanted name, or with a number if a trace or any file has it. Some file systems ignore case and the form of accents. */
export function freeName({ root }: Workspace, wanted: string, traces: readonly string[]): string {
  const { dir, name, ext } = posix.parse(wanted);
  const files = listFolder(posix.join(root, dir)).map((entry) => traceNameOf(posix.join(dir, entry)));
  const taken = new Set([...traces, ...files].map(folded));
  let free = wanted;
  for (let repeat = 2; taken.has(folded(free)); repeat++) free = posix.join(dir, `${name}_${repeat}${ext}`);
  return free;
}
