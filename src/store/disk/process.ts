import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { isRecord, parseJson } from '../../tql/collections.ts';
import { system } from './system.ts';
import { systemCode } from './system-errors.ts';

/** A process, with what tells it from a later one that was given the same id. */
export interface ProcessMark {
  pid: number;
  host: string;
  machine?: string;
  /** Blank where the system will not say. */
  started: string;
  /** In place of a start time, a file that nobody can open while the process lives. It lies beside the mark. */
  witness?: string;
}

/** `unproven` is a process here that has the mark's id, and of which nothing more can be learned. */
export type Standing = 'running' | 'gone' | 'unproven' | 'elsewhere';

export function ownMark(): ProcessMark {
  return { pid: process.pid, host: system.hostname(), machine: system.machine(), started: system.ownStart() };
}

export function parseMark(text: string): ProcessMark | undefined {
  const value = parseJson(text);
  if (!isRecord(value) || typeof value.pid !== 'number' || value.pid <= 0) return undefined;
  const { pid, host, started, machine, witness } = value;
  return {
    pid,
    host: String(host),
    machine: typeof machine === 'string' ? machine : undefined,
    started: String(started),
    witness: typeof witness === 'string' && /^\w+~$/.test(witness) ? witness : undefined,
  };
}

export function pidExists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}

/** Leaves a witness of this process in a folder, where the system can have one. */
export function leaveWitness(folder: string): { name: string; remove(): void } | undefined {
  const name = `${randomBytes(6).toString('hex')}~`;
  const path = join(folder, name);
  const fd = system.openUnshared(path);
  if (fd === undefined) return undefined;
  const remove = (): void => {
    fs.closeSync(fd);
    fs.rmSync(path, { force: true });
  };
  if (system.isUnshared(path)) return { name, remove };
  // Not every file system keeps others out.
  remove();
  return undefined;
}

/** What has become of the process that left a mark in a folder. */
export function standingOf({ pid, host, machine, started, witness }: ProcessMark, folder: string): Standing {
  const own = ownMark();
  // macOS takes another name on each network.
  const isHere = host === own.host || (machine !== undefined && machine === own.machine);
  if (!isHere) {
    // An older release names no machine, but no other has a process of the same id and start.
    const isOurs = machine === undefined && started !== '' && system.startTime(pid) === started;
    return isOurs ? 'running' : 'elsewhere';
  }
  if (!pidExists(pid)) return 'gone';
  if (witness) return system.isUnshared(join(folder, witness)) ? 'running' : 'gone';
  const now = system.startTime(pid);
  if (now === '') return 'unproven';
  return now === started ? 'running' : 'gone';
}
