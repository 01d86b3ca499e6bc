import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect, readText, replaceFile } from '../../store/disk/files.ts';
import { tryLock } from '../../store/disk/lock.ts';
import { isRunningHere, type ProcessMark, parseMark } from '../../store/disk/process.ts';
import { requireInside } from '../../store/working/paths.ts';
import { DAEMON_LOG, type Workspace } from '../../store/workspace.ts';
import { isRecord, parseJson } from '../../tql/collections.ts';
import { type ErrorCode, TqlError } from '../../tql/errors.ts';
import { MB } from '../../tql/limits.ts';

/** What a daemon was started with. */
export interface DaemonSetup {
  dirs: string[];
  syncSeconds: number | null;
  since: string;
}

export type DaemonStatus = { running: false; pid: null } | ({ running: true; pid: number } & DaemonSetup);

/** What a starting daemon tells the command that launched it. */
export type Handshake = { ready: true } | { error: ReturnType<TqlError['toJSON']> };

const PID_FILE = 'daemon.pid';
const LOG_BYTES = MB / 2;
const STOP_SECONDS = 120;

function runningMark({ gitdir }: Workspace): ProcessMark | undefined {
  const mark = parseMark(readText(join(gitdir, 'locks', PID_FILE)) ?? '');
  return mark && isRunningHere(mark) ? mark : undefined;
}

/** Folders as the daemon names them, from the workspace's root. One outside it is refused. */
export function daemonFolders(workspace: Workspace, dirs: readonly string[]): string[] {
  return dirs.map((dir) => requireInside(workspace, dir) || '.');
}

export function daemonStatus(workspace: Workspace): DaemonStatus {
  const mark = runningMark(workspace);
  const setup = parseJson(readText(join(workspace.gitdir, 'daemon.json'))) as DaemonSetup;
  return mark ? { running: true, pid: mark.pid, ...setup } : { running: false, pid: null };
}

/** Makes this process the workspace's one daemon, and returns the way to step down. */
export function becomeDaemon(workspace: Workspace, setup: DaemonSetup): () => void {
  const release = tryLock(workspace.gitdir, PID_FILE);
  if (!release) {
    throw new TqlError(
      'daemon',
      `a daemon is already running here, as process ${runningMark(workspace)?.pid ?? 'on another machine'}`,
      'stop it first: tqlstore daemon stop',
    );
  }
  replaceFile(workspace.gitdir, join(workspace.gitdir, 'daemon.json'), JSON.stringify(setup));
  return release;
}

/** Starts a detached Node program, and waits for its {@link Handshake}. */
export async function launchDaemon(workspace: Workspace, args: string[]): Promise<DaemonStatus> {
  const child = spawn(process.execPath, args, {
    cwd: workspace.root,
    detached: true,
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  const said = await new Promise<unknown>((heard, fail) =>
    child.once('message', heard).once('disconnect', heard).once('error', fail),
  );
  if (child.connected) child.disconnect();
  child.unref();
  if (isRecord(said) && said.ready) return daemonStatus(workspace);
  const error =
    isRecord(said) && isRecord(said.error)
      ? said.error
      : { code: 'daemon', message: 'the daemon ended at once', hint: '`tqlstore watch` shows why' };
  throw new TqlError(error.code as ErrorCode, String(error.message), String(error.hint));
}

/** Returns the process that was stopped, if one was running. A process that only inherited its id is never signalled. */
export async function stopDaemon(workspace: Workspace): Promise<number | null> {
  const mark = runningMark(workspace);
  if (!mark) return null;
  process.kill(mark.pid, 'SIGTERM');
  for (const deadline = Date.now() + STOP_SECONDS * 1000; isRunningHere(mark); await sleep(25)) {
    if (Date.now() > deadline)
      throw new TqlError(
        'daemon',
        `process ${mark.pid} is still finishing its work`,
        'wait, or end it with kill -9; nothing committed is lost',
      );
  }
  return mark.pid;
}

function logPath({ gitdir }: Workspace): string {
  return join(gitdir, DAEMON_LOG);
}

/** The log is two files, the older of which is dropped when the newer is full. */
export function appendLog(workspace: Workspace, line: string): void {
  const path = logPath(workspace);
  try {
    if ((inspect(path)?.size ?? 0) > LOG_BYTES) fs.renameSync(path, `${path}.1`);
    fs.appendFileSync(path, `${line}\n`);
  } catch {
    // A full disk must not end the daemon, which can go on once there is room.
  }
}

export function readLog(workspace: Workspace): string[] {
  return [`${logPath(workspace)}.1`, logPath(workspace)]
    .flatMap((path) => readText(path)?.split('\n') ?? [])
    .filter(Boolean);
}
