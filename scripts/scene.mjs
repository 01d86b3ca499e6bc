// The two teams that the demo and the README's picture show.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const ROOT = join(import.meta.dirname, '..');
export const CLI = join(ROOT, 'dist/cli/main.cjs');
export const stage = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'tqlstore-demo-')));
process.on('exit', () => fs.rmSync(stage, { recursive: true, force: true }));
execFileSync('git', ['init', '--quiet', '--bare', join(stage, 'shared.git')]);

let clock = Date.parse('2025-03-04T18:00:00Z');

export function team(name, { quiet = false } = {}) {
  const dir = join(stage, name);
  fs.mkdirSync(dir);
  const env = () => ({
    ...process.env,
    PAGER: '',
    TQLSTORE_AUTHOR: `${name} <${name}@example.com>`,
    TQLSTORE_NOW: new Date(clock).toISOString(),
  });
  return {
    dir,
    env,
    copyIn: (fixture) => fs.copyFileSync(join(ROOT, 'fixtures', fixture), join(dir, fixture)),
    edit: (file, change, saveAs = file) =>
      fs.writeFileSync(join(dir, saveAs), change(fs.readFileSync(join(dir, file), 'utf8'))),
    /** Exit code 1 means "found conflicts", which is part of the story. */
    run(...args) {
      clock += 60_000;
      if (!quiet)
        console.log(`\n${name} $ tqlstore ${args.map((word) => (/[ ([]/.test(word) ? `"${word}"` : word)).join(' ')}`);
      const { status } = spawnSync(process.execPath, [CLI, ...args], {
        cwd: dir,
        env: env(),
        stdio: quiet ? 'ignore' : ['ignore', 'inherit', 'inherit'],
      });
      if (status !== 0 && status !== 1) throw new Error(`tqlstore ${args.join(' ')} failed`);
    },
    json: (...args) =>
      JSON.parse(spawnSync(process.execPath, [CLI, ...args, '--json'], { cwd: dir, env: env() }).stdout),
  };
}

/** Leaves ops with a conflict over what `amount_usd` means. */
export function disagree(finance, ops) {
  finance.run('remote', 'add', 'origin', '../shared.git');
  finance.run('push');
  ops.run('clone', '../shared.git', '.');
  finance.run(
    'define',
    'transfers',
    'amount_usd',
    'Transfer value in US dollars before fees, as the sender entered it',
  );
  finance.run('push');
  ops.run('define', 'transfers', 'amount_usd', 'Transfer value in US dollars after fees, as the bank settled it');
  ops.run('pull');
}
