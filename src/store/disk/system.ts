import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import { systemCode } from './system-errors.ts';

/** All that differs between Linux, macOS and Windows. Nothing else asks the system, so a test can stand in for any. */
export interface System {
  readonly platform: NodeJS.Platform;
  /** For git's and the network's settings, where a caller gives no others. */
  readonly environment: Record<string, string | undefined>;
  hostname(): string;
  /** Equal where process ids mean the same, whatever the network calls the machine. Undefined where nothing says. */
  machine(): string | undefined;
  /** Blank where the system will not say; undefined for a process that has ended but was not yet reaped. */
  startTime(pid: number): string | undefined;
  /** The same of this process. */
  ownStart(): string;
  /** Makes a file that nobody can open until it is closed or this process ends, where the system has such files. */
  openUnshared(path: string): number | undefined;
  isUnshared(path: string): boolean;
  /** The one spelling of a path that exists: no link, no mapped or substituted drive, and each name in its own case. */
  realPath(path: string): string;
}

/** libuv's UV_FS_O_EXLOCK, which `fs.constants` lacks. */
const UNSHARED = 0x10000000;

function attempt<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}

function once<T>(ask: () => T): () => T {
  let known: [T] | undefined;
  return () => {
    known ??= [ask()];
    return known[0];
  };
}

function outputOf(program: string, args: string[]): string {
  const env = { PATH: '/bin:/usr/bin:/usr/sbin', LC_ALL: 'C', TZ: 'UTC' };
  return execFileSync(program, args, { encoding: 'utf8', env, stdio: ['ignore', 'pipe', 'ignore'] }).trim();
}

function startTime(pid: number): string | undefined {
  const stat = attempt(() => fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  if (stat) {
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? undefined : fields[19];
  }
  const hasPs = process.platform !== 'linux' && process.platform !== 'win32';
  return (hasPs && attempt(() => outputOf('ps', ['-o', 'lstart=', '-p', String(pid)]))) || '';
}

function machine(): string | undefined {
  // Containers share a boot, and have process ids of their own.
  const linux = (): string =>
    fs.readFileSync('/proc/sys/kernel/random/boot_id', 'utf8') + fs.readlinkSync('/proc/self/ns/pid');
  const mac = (): string | undefined =>
    /"IOPlatformUUID" = "(.+)"/.exec(outputOf('ioreg', ['-rd1', '-c', 'IOPlatformExpertDevice']))?.[1];
  const identity = attempt(linux) ?? (process.platform === 'darwin' ? attempt(mac) : undefined);
  return identity && createHash('sha256').update(identity).digest('hex').slice(0, 16);
}

function isUnshared(path: string): boolean {
  try {
    fs.closeSync(fs.openSync(path, 'r'));
    return false;
  } catch (error) {
    return systemCode(error) === 'EBUSY';
  }
}

export const system: System = {
  platform: process.platform,
  environment: process.env,
  hostname: () => os.hostname(),
  machine: once(machine),
  startTime,
  ownStart: once(() => startTime(process.pid) ?? ''),
  isUnshared,
  openUnshared: (path) =>
    process.platform === 'win32' ? fs.openSync(path, fs.constants.O_CREAT | fs.constants.O_RDWR | UNSHARED) : undefined,
  // The native form fails on the drives of some RAM disks and cloud folders.
  realPath: (path) => attempt(() => fs.realpathSync.native(path)) ?? fs.realpathSync(path),
};
