import { join } from 'node:path';
import { inspect } from '../../store/disk/files.ts';
import { requireInside } from '../../store/working/paths.ts';
import { silentSkipTest } from '../../store/working/scan.ts';
import type { Workspace } from '../../store/workspace.ts';
import { sum, unique } from '../../tql/collections.ts';
import { TqlError } from '../../tql/errors.ts';
import { Notices } from '../remote/notices.ts';
import type { Connection } from '../transport/transport.ts';
import type { WatchEvent } from '../watch/events.ts';
import { FolderWatcher } from '../watch/folders.ts';
import { Recorder } from '../watch/recorder.ts';
import { Syncer, type SyncRound } from '../watch/syncer.ts';
import { describeHeld } from './push.ts';
import { findRemote } from './remotes.ts';
import { exchange } from './sync.ts';

export type { WatchEvent } from '../watch/events.ts';

export interface WatchOptions extends Connection {
  /** Folders in the workspace. Without any, all of it. */
  dirs?: string[];
  /** Looks at the files at intervals, for network shares that raise no events. */
  poll?: boolean;
  /** Pulls and pushes every remote this often. */
  syncSeconds?: number;
  /** Lets the traces that the watcher makes be pushed. */
  shareNew?: boolean;
  onEvent(event: WatchEvent): void;
}

export interface Watcher {
  /** Finishes the commit under way, and stops. */
  close(): Promise<void>;
}

function roundWith(workspace: Workspace, remote: string, dirs: string[], options: WatchOptions): SyncRound {
  const { onEvent } = options;
  const notices = new Notices(workspace);
  let lastHeld = '';
  // A pull can take in a file that the watcher would never have traced, and `shareNew` does not speak for that.
  const isWatched = (trace: string): boolean =>
    dirs.some((dir) => dir === '' || trace.startsWith(`${dir}/`)) && !silentSkipTest(workspace)(trace, false);
  return async (wasAway) => {
    const { pulled, pushed, held, published, failures } = await exchange(notices.next(wasAway), {
      ...options,
      remote,
      mayRelease: isWatched,
      unattended: true,
    });
    for (const trace of unique([...pulled, ...pushed].map((result) => result.trace))) {
      const documents = (results: { trace: string; documents: number }[]): number =>
        sum(results.filter((result) => result.trace === trace).map((result) => result.documents));
      const conflicts = pulled.findLast((result) => result.trace === trace && !result.branch)?.conflicts.length ?? 0;
      onEvent({ event: 'synced', trace, remote, pulled: documents(pulled), pushed: documents(pushed), conflicts });
    }
    if (published || wasAway)
      onEvent({ event: 'synced', trace: null, remote, pulled: 0, pushed: Number(published), conflicts: 0 });
    if (held.length > 0 && held.join() !== lastHeld) workspace.notify('info', undefined, describeHeld(held));
    lastHeld = held.join();
    return failures.filter(({ error }) => error.code !== 'file_changing');
  };
}

/**
 * Traces folders until it is closed: every table that lands in them, and every save. It resolves once it is watching.
 *
 * @example
 * const watcher = await watch(workspace, { dirs: ['data'], syncSeconds: 60, onEvent: (event) => report(event) });
 */
export async function watch(workspace: Workspace, options: WatchOptions): Promise<Watcher> {
  const { onEvent, syncSeconds: seconds, shareNew = false } = options;
  const dirs = options.dirs?.length ? options.dirs.map((dir) => requireInside(workspace, dir)) : [''];
  const absent = dirs.find((dir) => !inspect(join(workspace.root, dir))?.isDirectory());
  if (absent !== undefined)
    throw new TqlError('not_found', `${absent} is not a folder`, 'name a folder in the workspace');
  const { remotes } = workspace.settings;
  if (seconds !== undefined && remotes.length === 0) findRemote(workspace);

  const recorder = new Recorder(workspace, !shareNew, onEvent);
  const folders = new FolderWatcher(workspace, dirs, options.poll ?? false, recorder, onEvent);
  await folders.open();
  onEvent({ event: 'ready', trace: null, dirs: dirs.map((dir) => dir || '.'), polling: folders.polling });
  const syncers =
    seconds === undefined
      ? []
      : remotes.map(
          ({ name }) => new Syncer(seconds, roundWith(workspace, name, dirs, options), () => recorder.isBusy, onEvent),
        );
  return {
    async close() {
      await Promise.all([folders, recorder, ...syncers].map((part) => part.close()));
    },
  };
}
