import { execFileSync, spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import * as tql from '../../src/index.ts';

export const ROOT = join(import.meta.dirname, '../..');
export const CLI = join(ROOT, 'dist/cli/main.cjs');
export const NOW = '2025-03-04T18:00:00Z';

export const fixture = (name) => fs.readFileSync(join(ROOT, 'fixtures', name));

export function temporaryFolder() {
  const dir = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'tqlstore-')));
  onTestFinished(() => fs.rmSync(dir, { recursive: true, force: true, maxRetries: 5 }));
  return dir;
}

const MEMORY_DISK = '/dev/shm';

/** Keeps the rest of a test's folders in memory where the system can. Flushing takes a third of a long test's time. */
export function useMemoryDisk() {
  try {
    fs.accessSync(MEMORY_DISK, fs.constants.W_OK);
  } catch {
    return;
  }
  vi.stubEnv('TMPDIR', MEMORY_DISK);
  onTestFinished(() => void vi.unstubAllEnvs());
}

const GIT_ENV = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' };

export function git(cwd, ...args) {
  const identity = ['-c', 'user.name=platform', '-c', 'user.email=platform@example.com'];
  return execFileSync('git', [...identity, ...args], {
    cwd,
    env: GIT_ENV,
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 1 << 28,
  }).trim();
}

export function bareRemote() {
  const dir = join(temporaryFolder(), 'remote.git');
  git(dirname(dir), 'init', '--bare', '-b', 'main', dir);
  return dir;
}

/** One team's folder, driven through the built CLI or the library, under a fixed author and clock. */
export class Sandbox {
  notices = [];
  time = Date.parse(NOW);

  constructor(team = 'finance', dir = temporaryFolder()) {
    this.dir = dir;
    this.env = {
      ...GIT_ENV,
      HOME: dir,
      TZ: 'UTC',
      LANG: 'C.UTF-8',
      TQLSTORE_AUTHOR: `${team} <${team}@example.com>`,
      TQLSTORE_NOW: NOW,
    };
  }

  get options() {
    return {
      dir: this.dir,
      author: this.env.TQLSTORE_AUTHOR,
      clock: () => new Date(this.time),
      onNotice: ({ message }) => this.notices.push(message),
    };
  }

  get workspace() {
    return tql.openWorkspace(this.options);
  }

  path = (name) => join(this.dir, name);
  read = (name) => fs.readFileSync(this.path(name), 'utf8');
  exists = (name) => fs.existsSync(this.path(name));
  git = (...args) => git(this.dir, '--git-dir=.tqlstore', ...args);
  get = (reference) => tql.get(this.workspace, { reference });
  define = (trace, column, definition) => tql.define(this.workspace, { trace, column, definition });

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content);
    }
  }

  replace(name, from, to) {
    expect(this.read(name)).toMatch(from);
    this.write({ [name]: this.read(name).replace(from, to) });
  }

  /** Writes files and commits them through the library. */
  async commit(files = {}, options = {}) {
    this.write(files);
    return succeeded(await tql.commit(this.workspace, { paths: Object.keys(files), ...options }));
  }

  pull = async (options = {}) => succeeded(await tql.pull(this.workspace, options));
  push = async (options = {}) => succeeded(await tql.push(this.workspace, options));

  run(args, options = {}) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
      cwd: this.dir,
      encoding: 'utf8',
      maxBuffer: 1 << 28,
      ...options,
      env: { ...this.env, ...options.env },
    });
    return { status, stdout, stderr };
  }

  /** Runs the CLI, which must succeed, and returns its output. */
  cli(...args) {
    const { status, stdout, stderr } = this.run(args);
    expect(status, stderr).toBe(0);
    return stdout;
  }

  json = (...args) => JSON.parse(this.run([...args, '--json']).stdout);

  /** Starts the CLI without blocking, as a server in this process needs. */
  start(args, env = {}) {
    const child = spawn(process.execPath, [CLI, ...args], { cwd: this.dir, env: { ...this.env, ...env } });
    onTestFinished(() => void child.kill('SIGKILL'));
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) {
      child[name].on('data', (data) => {
        output[name] += data;
      });
    }
    const done = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output })));
    return { child, output, done };
  }

  async expectSound() {
    expect((await tql.verify(this.workspace)).damage).toEqual([]);
    this.git('fsck', '--strict');
  }
}

export function succeeded({ results, failures }) {
  expect(failures.map(({ error }) => error.message)).toEqual([]);
  return results;
}

/** A workspace with these files committed. */
export async function sandbox(files = {}, team = 'finance') {
  const box = new Sandbox(team);
  await tql.initWorkspace(box.options);
  await box.commit(files);
  return box;
}

/** A workspace that has a remote, and has pulled from it. */
export async function teamOn(url, team, files = {}) {
  const box = await sandbox(files, team);
  await tql.addRemote(box.workspace, { name: 'origin', url });
  await box.pull();
  return box;
}

/** Two teams that share these files through a bare repository. */
export async function twoTeams(files) {
  const remote = bareRemote();
  const finance = await teamOn(remote, 'finance', files);
  await finance.push();
  return { remote, finance, ops: await teamOn(remote, 'ops') };
}
