import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import type { Connection } from '../sync/operations/remotes.ts';
import { TqlError } from '../tql/errors.ts';
import type { Palette } from '../tui/text/line.ts';
import { seconds } from './flags.ts';

const { env } = process;

/** Variables with which git would work on some other repository, as they are set inside its hooks. */
const REDIRECTING =
  /^GIT_(DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|COMMON_DIR|NAMESPACE|QUARANTINE_PATH)$/;

export function version(): string {
  return createRequire(import.meta.url)('tqlstore/package.json').version;
}

export function clock(): () => Date {
  const fixed = env.TQLSTORE_NOW;
  if (!fixed) return () => new Date();
  if (!/^\d{4}-\d\d-\d\d/.test(fixed) || !(Date.parse(fixed) >= 0)) {
    throw new TqlError('usage', `TQLSTORE_NOW is "${fixed}", which is not a time`, 'write it as 2024-11-05T23:00:00Z');
  }
  return () => new Date(fixed);
}

export function gitAuthor(): string | undefined {
  const { stdout } = spawnSync('git', ['config', '--get-regexp', '^user\\.(name|email)$'], {
    encoding: 'utf8',
    windowsHide: true,
  });
  const setting = (key: string): string | undefined =>
    [...(stdout ?? '').matchAll(new RegExp(`^user\\.${key} (.*)$`, 'gm'))].at(-1)?.[1];
  const name = env.GIT_AUTHOR_NAME || setting('name');
  return name && `${name} <${env.GIT_AUTHOR_EMAIL || (setting('email') ?? '')}>`;
}

export function connection(interactive: boolean): Connection {
  const inherited = Object.entries(env).filter(([name]) => name !== 'TQLSTORE_TOKEN' && !REDIRECTING.test(name));
  return {
    token: env.TQLSTORE_TOKEN || undefined,
    timeoutSeconds: seconds('TQLSTORE_TIMEOUT', env.TQLSTORE_TIMEOUT),
    environment: { ...Object.fromEntries(inherited), LC_ALL: 'C', ...(!interactive && { GIT_TERMINAL_PROMPT: '0' }) },
    interactive,
  };
}

export function paletteFor(stream: NodeJS.WriteStream): Palette {
  if (env.NO_COLOR) return 'plain';
  return (env.FORCE_COLOR && env.FORCE_COLOR !== '0') || (stream.isTTY && env.TERM !== 'dumb') ? 'colour' : 'plain';
}

/** Output to a pipe is not cut to any width, unless COLUMNS asks for one. */
export function outputWidth(): number {
  return (process.stdout.isTTY ? process.stdout.columns : Number(env.COLUMNS)) || Number.POSITIVE_INFINITY;
}
