import { spawn } from 'node:child_process';
import { system } from '../../store/disk/system.ts';
import { type Connection, DEFAULT_TIMEOUT_SECONDS } from './transport.ts';

export interface GitRun {
  outcome: 'done' | 'failed' | 'silent' | 'absent';
  stdout: string;
  stderr: string;
}

export interface GitCall {
  args: string[];
  input?: string;
  onStderr?: (text: string) => void;
}

/** A person may be typing a password. */
const INTERACTIVE_SECONDS = 120;

export function patience({ timeoutSeconds, interactive }: Connection): number {
  return timeoutSeconds ?? (interactive ? INTERACTIVE_SECONDS : DEFAULT_TIMEOUT_SECONDS);
}

/** Runs the system's git with no shell, and stops it if it stays silent for too long. */
export function runGit(connection: Connection, { args, input = '', onStderr }: GitCall): Promise<GitRun> {
  // In a session of its own there is no terminal to prompt on, and ssh can be stopped along with git.
  const detached = !connection.interactive && system.platform !== 'win32';
  // On Windows a program whose parent has no console is given a window, unless that is hidden.
  const child = spawn('git', args, { env: connection.environment, detached, windowsHide: !connection.interactive });
  const run: GitRun = { outcome: 'failed', stdout: '', stderr: '' };
  return new Promise((done) => {
    const finish = (outcome: GitRun['outcome']): void => {
      clearTimeout(timer);
      for (const stream of [child.stdout, child.stderr]) stream.destroy();
      done({ ...run, outcome });
    };
    const timer = setTimeout(() => {
      if (child.pid && child.exitCode === null) process.kill(detached ? -child.pid : child.pid);
      finish('silent');
    }, patience(connection) * 1000);
    for (const name of ['stdout', 'stderr'] as const) {
      child[name].setEncoding('utf8').on('data', (text: string) => {
        timer.refresh();
        run[name] += text;
        if (name === 'stderr') onStderr?.(text);
      });
    }
    child.on('error', () => finish('absent')).on('close', (code) => finish(code === 0 ? 'done' : 'failed'));
    // If git ends without reading its input, its exit status tells why.
    child.stdin.on('error', () => {}).end(input);
  });
}
