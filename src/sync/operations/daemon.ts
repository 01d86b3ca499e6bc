import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect, readText, removeFile, replaceFile } from '../../store/disk/files.ts';
import { holderOf, lockPath, tryLock } from '../../store/disk/lock.ts';
import { standingOf } from '../../store/disk/process.ts';
import { system } from '../../store/disk/system.ts';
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
/** Holds the id of a daemon that is asked to stop. That daemon removes it, to show that it has heard. */
const STOP_FILE = 'daemon.stop';
const LISTEN_MS = 500;
const ANSWER_SECONDS = 10;
/** Another machine that shares the store knows that the daemon lives only from the age of its lock. */
const RENEW_MS = 60_000;

function runningMark({ gitdir }: Workspace): ReturnType<typeof holderOf> {
  const holder = holderOf(lockPath(gitdir, PID_FILE));
  return holder?.standing === 'running' || holder?.standing === 'unproven' ? holder : undefined;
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

function repeat(milliseconds: number, work: () => void): NodeJS.Timeout {
  const attempt = (): void => {
    try {
      work();
    } catch {
      // A share that is away for a moment must not end the daemon.
    }
  };
  return setInterval(attempt, milliseconds).unref();
}

export interface Daemon {
  /** Resolves once {@link stopDaemon} has asked. */
  asked: Promise<void>;
  stepDown(): void;
}

/** Makes this process the workspace's one daemon. */
export function becomeDaemon(workspace: Workspace, setup: DaemonSetup): Daemon {
  const { gitdir } = workspace;
  const lock = lockPath(gitdir, PID_FILE);
  const release = tryLock(gitdir, PID_FILE);
  if (!release) {
    const holder = holderOf(lock);
    const [place, hint] =
      holder?.standing === 'elsewhere'
        ? [` on ${holder.host}`, `stop it there; if it has ended, delete ${lock}`]
        : ['', 'stop it first: tqlstore daemon stop'];
    throw new TqlError('daemon', `a daemon is already running here, as process ${holder?.pid ?? '?'}${place}`, hint);
  }
  const request = join(gitdir, STOP_FILE);
  removeFile(request);
  replaceFile(gitdir, join(gitdir, 'daemon.json'), JSON.stringify(setup));
  const timers = [repeat(RENEW_MS, () => fs.utimesSync(lock, new Date(), new Date()))];
  const asked = new Promise<void>((heard) => {
    const listen = (): void => {
      if (!fs.existsSync(request) || readText(request) !== String(process.pid)) return;
      heard();
      removeFile(request);
    };
    timers.push(repeat(LISTEN_MS, listen));
  });
  return {
    asked,
    stepDown: () => {
      for (const timer of timers) clearInterval(timer);
      release();
    },
  };
}

/** Starts a detached Node program, and waits for its {@link Handshake}. */
export async function launchDaemon(workspace: Workspace, args: string[]): Promise<DaemonStatus> {
  const child = spawn(process.execPath, args, {
    cwd: workspace.root,
    detached: true,
    windowsHide: true,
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

async function happensWithin(seconds: number, hasHappened: () => boolean): Promise<boolean> {
  for (const deadline = Date.now() + seconds * 1000; !hasHappened(); await sleep(25))
    if (Date.now() > deadline) return false;
  return true;
}

/**
 * Returns the process that was stopped, if one was running. A signal would end a process on Windows outright, and must
 * never reach one that only inherited the daemon's id. There, the daemon is asked through a file.
 */
export async function stopDaemon(workspace: Workspace): Promise<number | null> {
  const { gitdir } = workspace;
  const mark = runningMark(workspace);
  if (!mark) return null;
  const { pid, standing } = mark;
  const lock = lockPath(gitdir, PID_FILE);
  const request = join(gitdir, STOP_FILE);
  if (standing === 'running' && system.platform !== 'win32') process.kill(pid, 'SIGTERM');
  else replaceFile(gitdir, request, String(pid));

  if (standing === 'unproven' && !(await happensWithin(ANSWER_SECONDS, () => !fs.existsSync(request)))) {
    removeFile(lock);
    const message = `process ${pid} did not answer, and was left alone: it is another program, or the daemon of an older tqlstore`;
    workspace.notify('warning', undefined, message);
    return null;
  }
  const hasEnded = (): boolean =>
    standing === 'unproven' ? !runningMark(workspace) : standingOf(mark, dirname(lock)) !== 'running';
  if (await happensWithin(STOP_SECONDS, hasEnded)) return pid;
  const force = system.platform === 'win32' ? `taskkill /f /pid ${pid}` : 'kill -9';
  const hint = `wait, or end it with ${force}; nothing committed is lost`;
  throw new TqlError('daemon', `process ${pid} is still finishing its work`, hint);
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
