import type { Workspace } from '../store/operations/workspace.ts';
import { type WatchEvent, watch } from '../sync/operations/watch.ts';
import { headline } from '../tql/message.ts';
import { count } from '../tql/wording.ts';
import { type Line, toned } from '../tui/text/line.ts';
import { connection } from './environment.ts';
import { type Flag, SHARE_NEW, seconds } from './flags.ts';

export interface WatchFlags {
  sync?: string;
  poll?: boolean;
  shareNew?: boolean;
}

export const WATCH_FLAGS: Flag[] = [
  ['--sync <seconds>', 'pull, merge and push this often'],
  ['--poll', 'look at the files at intervals, as network shares need'],
  SHARE_NEW,
];

export function eventLine(event: WatchEvent): Line {
  const trace = toned('name', event.trace ? `${event.trace}  ` : '');
  switch (event.event) {
    case 'ready':
      return [toned('good', 'ready'), `      ${event.polling ? 'polling' : 'watching'} ${event.dirs.join(', ')}`];
    case 'committed':
      return [toned('good', 'committed'), '  ', trace, `document ${event.document}: ${headline(event.message)}`];
    case 'synced': {
      const conflicts = event.conflicts > 0 ? `, ${count(event.conflicts, 'conflict')}` : '';
      return [
        toned('good', 'synced'),
        '     ',
        trace,
        `${event.pulled} from and ${event.pushed} to ${event.remote}`,
        toned('bad', conflicts),
      ];
    }
    case 'error':
      return [toned('bad', 'error'), `      ${event.message}; ${event.hint}`];
  }
}

/** Watches until the process is told to stop, and finishes the commit under way before it returns. */
export async function watchUntilStopped(
  workspace: Workspace,
  dirs: string[],
  flags: WatchFlags,
  onEvent: (event: WatchEvent) => void,
  asked?: Promise<void>,
): Promise<void> {
  const stopped = new Promise((stop) => {
    process.once('SIGTERM', stop).once('SIGINT', stop).once('SIGBREAK', stop);
    void asked?.then(stop);
  });
  const { poll, shareNew } = flags;
  const watcher = await watch(workspace, {
    ...connection(false),
    dirs,
    poll,
    shareNew,
    syncSeconds: seconds('--sync', flags.sync),
    onEvent,
  });
  await stopped;
  await watcher.close();
}
