import { updateSettings } from '../settings.ts';
import type { Workspace } from '../workspace.ts';

export interface Configuration {
  /** `Name <email>`; blank to fall back on git's. */
  author: string;
  /** Whether a new table gets the notes of related traces. */
  recall: boolean;
}

/**
 * Changes the store's settings, if any are given, and returns them all.
 *
 * @example
 * await configure(workspace, { recall: false });
 */
export async function configure(workspace: Workspace, changes: Partial<Configuration> = {}): Promise<Configuration> {
  if (Object.keys(changes).length > 0) {
    await updateSettings(workspace.gitdir, (settings) => ({
      ...settings,
      author: changes.author ?? settings.author,
      recall: changes.recall ?? settings.recall,
    }));
  }
  const { author = '', recall = true } = workspace.settings;
  return { author, recall };
}
