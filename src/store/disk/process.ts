import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { hostname } from 'node:os';
import { isRecord, parseJson } from '../../tql/collections.ts';
import { systemCode } from './system-errors.ts';

/** A process, told by its start time from a later one that was given the same id. */
export interface ProcessMark {
  pid: number;
  host: string;
  started: string;
}

/** Blank where the system will not say; undefined for a process that has ended but was not yet reaped. */
function startTime(pid: number): string | undefined {
  try {
    if (process.platform !== 'linux') {
      return execFileSync('ps', ['-o', 'lstart=', '-p', String(pid)], {
        encoding: 'utf8',
        env: { LC_ALL: 'C', TZ: 'UTC' },
      }).trim();
    }
    const stat = fs.readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? undefined : fields[19];
  } catch {
    return '';
  }
}

let own: ProcessMark | undefined;

export function ownMark(): ProcessMark {
  own ??= { pid: process.pid, host: hostname(), started: startTime(process.pid) ?? '' };
  return own;
}

export function parseMark(text: string): ProcessMark | undefined {
  const value = parseJson(text);
  if (!isRecord(value) || typeof value.pid !== 'number' || value.pid <= 0) return undefined;
  return { pid: value.pid, host: String(value.host), started: String(value.started) };
}

export function pidExists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}

export function isRunningHere({ pid, host, started }: ProcessMark): boolean {
  return host === hostname() && pidExists(pid) && startTime(pid) === started;
}
