import { inspect } from '../../store/disk/files.ts';
import { filePath, isPlainText } from '../../store/working/paths.ts';
import type { Workspace } from '../../store/workspace.ts';
import { TqlError } from '../../tql/errors.ts';

// Nothing runs a `.csv`, but a `.txt` or `.dat` can be anything: any text passes for a table of one column.

/** The files that installers, builds, servers and shells obey, by their names or their folders. */
const OBEYED = [
  /requirements|constraints|(^|[/_.-])(reqs?|requires|deps|dependencies)[/_.-]/,
  /(^|\/)(cmake\w*|conanfile|meson_options|compile_flags|runtime|packages|apt|pip|environment|entry_points)\.txt$/,
  /(^|\/)(robots|security|humans|ads|app-ads|llms|llms-full|ntuser|usrclass)\.(txt|dat)$/,
  /(^|\/)(\.|(node_modules|site-packages|cmakefiles|[^/]*\.(dist|egg)-info)\/)/,
];

function dangerOf(workspace: Workspace, name: string): string | undefined {
  // As macOS and Windows compare names.
  const plain = name
    .replace(/\p{Cf}/gu, '')
    .normalize('NFKC')
    .toLowerCase();
  if (OBEYED.some((pattern) => pattern.test(plain))) return 'other programs take orders from a file of that name';
  // Merging it would change the file, and the next push would send it to whoever guessed its name.
  return inspect(filePath(workspace, name, 'main')) ? 'a file of that name is here, and is not traced' : undefined;
}

/** Refuses to let a remote put a trace at a `.txt` or `.dat` path that could do harm, unless the user named that path. */
export function checkConsent(workspace: Workspace, name: string, named: readonly string[]): void {
  const danger = isPlainText(name) && !named.includes(name) ? dangerOf(workspace, name) : undefined;
  if (!danger) return;
  throw new TqlError(
    'unsafe_path',
    `${name} was not taken from the remote: ${danger}`,
    'if you want it, pull again with --trace and that whole name; the other traces are not affected',
  );
}
