import fs from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { TqlError } from '../../tql/errors.ts';
import { shorten } from '../../tql/wording.ts';
import { inspect } from '../disk/files.ts';
import { system } from '../disk/system.ts';
import type { Workspace } from '../workspace.ts';

/** `main` is the table or the conversation file; `notes` is the file beside a table. */
export type Role = 'main' | 'notes';

const TABLE = /\.(csv|tsv|tab|psv)$/i;
const PLAIN_TEXT = /\.(txt|dat)$/i;
const SOURCES = [
  ['workbook', /\.xls[xm]$/i],
  ['parquet', /\.parquet$/i],
  ['gzip', /\.(csv|tsv|tab|psv|txt|dat)\.gz$/i],
] as const;
/** Including the spellings that Windows and macOS treat as the same folder. */
const RESERVED = /^(\.git|\.tqlstore|git~\d|tqlsto~\d|\.{0,2})[. ]*$/i;

/** The names of devices, which Windows reserves whatever follows them. */
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[1-9¹²³]) *(\.|$)/i;

/** Equal for names that Windows or macOS may take for one: in another case, or with accents in another form. */
export function folded(name = ''): string {
  return name
    .replace(/\p{Cf}/gu, '')
    .normalize('NFD')
    .toUpperCase()
    .toLowerCase();
}

/** Why Windows can have no file of this name, if it cannot. */
export function faultOnWindows(name: string): string | undefined {
  const parts = name.split('/');
  const sign = /[<>:"|?*\\]/.exec(name)?.[0];
  const device = parts.map((part) => DEVICE.exec(part)?.[1]).find(Boolean);
  if (sign) return `Windows allows no ${sign} in a name`;
  if (device) return `Windows keeps the name ${device} for a device`;
  return parts.some((part) => /[. ]$/.test(part)) ? 'Windows allows no name to end in a dot or a space' : undefined;
}

/** Refuses a name that a new file cannot have on this system. */
export function checkFitsSystem(name: string): void {
  const fault = system.platform === 'win32' && faultOnWindows(name);
  if (!fault) return;
  const hint = 'choose another name; if the trace is on a remote, have a teammate run `tqlstore mv` and push';
  throw new TqlError('unsafe_path', `${shorten(name)} cannot be a file here, since ${fault}`, hint);
}

export function isConversation(name: string): boolean {
  return /\.tql$/i.test(name);
}

/** Whether a file may or may not be a table, and so is traced only once somebody names it. */
export function isPlainText(name: string): boolean {
  return PLAIN_TEXT.test(name);
}

export type SourceKind = (typeof SOURCES)[number][0];

export function sourceKind(name: string): SourceKind | undefined {
  return SOURCES.find(([, extension]) => extension.test(name))?.[0];
}

/** Whether a file is one that tables are read from, and that is never written. */
export function isSource(name: string): boolean {
  return sourceKind(name) !== undefined;
}

export function isWorkingFile(name: string): boolean {
  return TABLE.test(name) || isPlainText(name) || isConversation(name);
}

/** The trace that a working file belongs to, as far as its name tells. `ownerOf` also looks at the workspace. */
export function traceNameOf(file: string): string {
  const table = file.replace(/\.tql$/i, '');
  return TABLE.test(table) || isPlainText(table) ? table : file;
}

export function rolesOf(name: string): Role[] {
  return isConversation(name) ? ['main'] : ['main', 'notes'];
}

export function fileName(name: string, role: Role): string {
  return role === 'notes' ? `${name}.tql` : name;
}

export function filePath({ root }: Workspace, name: string, role: Role): string {
  return `${root}/${fileName(name, role)}`;
}

/** Refuses a name that could lead outside the workspace, into a repository, or to any other kind of file. */
export function checkPlainName(name: string): void {
  const parts = name.split('/').map((part) => part.replace(/\p{Cf}/gu, ''));
  if (parts.some((part) => RESERVED.test(part)) || /\p{Cc}/u.test(name)) {
    throw new TqlError(
      'unsafe_path',
      `"${shorten(name)}" is not a plain path inside the workspace`,
      'give the file another name or folder',
    );
  }
  if (!isWorkingFile(name) || (isConversation(name) && TABLE.test(traceNameOf(name)))) {
    const [, extension] = /(\.(?:xlsb?|ods|numbers))$/i.exec(name) ?? [];
    if (extension) {
      const message = `a workbook in the ${/xls$/i.test(extension) ? 'old ' : ''}${extension} format cannot be read`;
      throw new TqlError('unsafe_path', message, 'save it as .xlsx, then commit that file');
    }
    const hint = isSource(name)
      ? '`tqlstore commit` gives each table in this file a CSV file of its own'
      : 'if it is delimited text, rename it to end in .csv or .tsv; .xlsx, .parquet and .csv.gz files can be committed too';
    throw new TqlError('unsafe_path', 'only .csv, .tsv, .tab, .psv, .txt, .dat and .tql files can be traced', hint);
  }
}

/** The same on this system. On Windows, a backslash or a colon could lead to another folder or drive. */
export function checkTraceName(name: string): void {
  if (/[\\:]/.test(name)) checkFitsSystem(name);
  checkPlainName(name);
}

/** Refuses a working file that is, or lies behind, a symbolic link. */
export function checkNoLink({ root }: Workspace, file: string): void {
  for (let part = file; part !== '.'; part = dirname(part)) {
    const stats = inspect(join(root, part));
    if (stats && !(part === file ? stats.isFile() : stats.isDirectory())) {
      const problem = stats.isSymbolicLink() ? 'is a symbolic link, which tqlstore does not follow' : 'is in the way';
      throw new TqlError('unsafe_path', `${part} ${problem}`, 'move it aside, then try again');
    }
  }
}

function realPath(path: string): string {
  return fs.existsSync(path) || dirname(path) === path
    ? system.realPath(path)
    : join(realPath(dirname(path)), basename(path));
}

/** A user's path relative to the workspace, with links resolved; undefined if it lies outside. */
export function workspacePath(workspace: Workspace, path: string): string | undefined {
  const inside = relative(workspace.root, realPath(resolve(workspace.options.dir, path)))
    .split(sep)
    .join('/');
  return inside === '..' || inside.startsWith('../') || isAbsolute(inside) ? undefined : inside;
}

export function requireInside(workspace: Workspace, path: string): string {
  const inside = workspacePath(workspace, path);
  if (inside === undefined)
    throw new TqlError('unsafe_path', `${path} is outside the workspace ${workspace.root}`, 'copy it in first');
  return inside;
}
