import fs from 'node:fs';
import { join } from 'node:path';
import { toTqlError } from '../../store/operations/failure.ts';
import type { Workspace } from '../../store/operations/workspace.ts';
import {
  appendLog,
  becomeDaemon,
  type Daemon,
  type DaemonStatus,
  daemonFolders,
  daemonStatus,
  type Handshake,
  launchDaemon,
  readLog,
  stopDaemon,
} from '../../sync/operations/daemon.ts';
import { daemonUnit, type Manager } from '../../sync/operations/daemon-unit.ts';
import type { WatchEvent } from '../../sync/operations/watch.ts';
import { isoSeconds } from '../../tql/values/calendar.ts';
import { type Line, paint } from '../../tui/text/line.ts';
import type { Cli } from '../cli.ts';
import { command } from '../command.ts';
import { seconds, wholeNumber } from '../flags.ts';
import { eventLine, WATCH_FLAGS, type WatchFlags, watchUntilStopped } from '../watching.ts';

/** Node's arguments for the daemon itself. */
function daemonArguments(
  workspace: Workspace,
  dirs: string[],
  { sync, poll, shareNew }: WatchFlags,
  verb = 'run',
): string[] {
  const flags = [
    ...(seconds('--sync', sync) ? [`--sync=${sync}`] : []),
    ...(poll ? ['--poll'] : []),
    ...(shareNew ? ['--share-new'] : []),
  ];
  const folders = daemonFolders(workspace, dirs).map((folder) => join(workspace.root, folder));
  return [fs.realpathSync(process.argv[1] ?? ''), '-C', workspace.root, 'daemon', verb, ...flags, ...folders];
}

function statusLines(status: DaemonStatus): Line[] {
  if (!status.running) return [['no daemon is running']];
  const syncing = status.syncSeconds ? `, syncing every ${status.syncSeconds} s` : '';
  return [[`running as process ${status.pid} since ${status.since}, watching ${status.dirs.join(', ')}${syncing}`]];
}

async function runDaemon(cli: Cli, dirs: string[], flags: WatchFlags): Promise<void> {
  const log = (line: Line): void => appendLog(cli.workspace, `${isoSeconds(new Date())}  ${paint(line, 'plain')}`);
  const tell = (handshake: Handshake): unknown => process.connected && process.send?.(handshake);
  const workspace = cli.workspace.with({
    onProgress: undefined,
    onNotice: ({ level, trace, message }) => log([level.padEnd(11), trace ? `${trace}: ` : '', message]),
  });
  let daemon: Daemon | undefined;
  try {
    daemon = becomeDaemon(workspace, {
      dirs: dirs.length > 0 ? daemonFolders(workspace, dirs) : ['.'],
      syncSeconds: seconds('--sync', flags.sync) ?? null,
      since: isoSeconds(new Date()),
    });
    const onEvent = (event: WatchEvent): void => {
      log(eventLine(event));
      if (event.event === 'ready') tell({ ready: true });
    };
    await watchUntilStopped(workspace, dirs, flags, onEvent, daemon.asked);
    log(['stopped']);
  } catch (error) {
    tell({ error: toTqlError(error).toJSON() });
    throw error;
  } finally {
    daemon?.stepDown();
  }
}

export default command({
  usage: 'daemon',
  summary: 'trace folders in the background',
  examples: ['daemon start data --sync 60', 'daemon stop'],
  subcommands: [
    command<WatchFlags>({
      usage: 'start [dir...]',
      summary: 'start the daemon, and return once it is watching',
      flags: WATCH_FLAGS,
      examples: ['daemon start data --sync 60'],
      async run(cli, dirs, flags) {
        const status = await launchDaemon(cli.workspace, daemonArguments(cli.workspace, dirs, flags));
        await cli.print(status, () => statusLines(status));
      },
    }),
    command({
      usage: 'stop',
      summary: 'stop it once the commit under way is finished',
      examples: ['daemon stop'],
      async run(cli) {
        const pid = await stopDaemon(cli.workspace);
        await cli.print({ running: false, stopped: pid }, () => [
          [pid ? `stopped process ${pid}` : 'no daemon is running'],
        ]);
      },
    }),
    command({
      usage: 'status',
      summary: 'say whether it is running',
      examples: ['daemon status'],
      run(cli) {
        const status = daemonStatus(cli.workspace);
        return cli.print(status, () => statusLines(status));
      },
    }),
    command<{ lines?: string }>({
      usage: 'logs',
      summary: 'show what it has done',
      flags: [['-n, --lines <n>', 'only the last n lines']],
      examples: ['daemon logs -n 20'],
      run(cli, _, flags) {
        const all = readLog(cli.workspace);
        const lines = all.slice(Math.max(0, all.length - (wholeNumber('-n', flags.lines) ?? all.length)));
        return cli.print(lines, () => lines.map((line) => [line]));
      },
    }),
    command<WatchFlags & Partial<Record<Manager, boolean>>>({
      usage: 'unit [dir...]',
      summary: 'print a unit or a scheduled task that starts it at login',
      flags: [
        ...WATCH_FLAGS,
        ['--systemd', 'for systemd, the default on Linux'],
        ['--launchd', 'for launchd, the default on macOS'],
        ['--schtasks', 'for the Task Scheduler, the default on Windows'],
      ],
      examples: ['daemon unit --sync 60 > ~/.config/systemd/user/tqlstore.service'],
      run(cli, dirs, flags) {
        const manager = (['launchd', 'systemd', 'schtasks'] as const).find((name) => flags[name]);
        const commandTo = (verb: string): string[] => [
          process.execPath,
          ...daemonArguments(cli.workspace, dirs, flags, verb),
        ];
        const unit = daemonUnit(cli.workspace.root, commandTo, manager);
        return cli.json ? cli.print({ unit }, () => []) : cli.write([unit]);
      },
    }),
    command<WatchFlags>({
      usage: 'run [dir...]',
      summary: 'be the daemon, in the foreground, as a service manager needs',
      flags: WATCH_FLAGS,
      examples: ['daemon run --sync 60'],
      run: runDaemon,
    }),
  ],
});
