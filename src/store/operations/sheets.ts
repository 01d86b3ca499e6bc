import { join } from 'node:path';
import { withSource } from '../source/open.ts';
import { requireInside, sourceKind } from '../working/paths.ts';
import type { Workspace } from '../workspace.ts';

/** The names of a workbook's sheets, in their order. Any other file has none. */
export async function sheetNames(workspace: Workspace, path: string): Promise<string[]> {
  if (sourceKind(path) !== 'workbook') return [];
  const file = join(workspace.root, requireInside(workspace, path));
  return withSource(workspace.gitdir, file, async ({ parts }) => parts.flatMap(({ sheet }) => sheet ?? []));
}
