import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..');
export const CLI = join(ROOT, 'dist/cli/main.cjs');
export const scratch = fs.mkdtempSync(join(tmpdir(), 'tqlstore-bench-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

/** No settings of the user's, and nothing that slows Node's own start-up and so flatters the ratios. */
export const ENV = {
  PATH: process.env.PATH,
  HOME: scratch,
  LANG: 'C.UTF-8',
  TQLSTORE_AUTHOR: 'bench <bench@example.com>',
  ...Object.fromEntries(
    ['AUTHOR', 'COMMITTER'].flatMap((role) => [
      [`GIT_${role}_NAME`, 'bench'],
      [`GIT_${role}_EMAIL`, 'bench@example.com'],
    ]),
  ),
};

const GNU_TIME = spawnSync('/usr/bin/time', ['-f', '%M', 'true']).status === 0;

/** Runs one whole process, and returns its seconds and, where GNU time is installed, its peak megabytes. */
function runExpecting(expected, cwd, ...command) {
  const report = join(scratch, 'peak');
  const [program, ...args] = GNU_TIME ? ['/usr/bin/time', '-qf', '%M', '-o', report, ...command] : command;
  const started = performance.now();
  const { status, stderr } = spawnSync(program, args, { cwd, env: ENV, stdio: ['ignore', 'ignore', 'pipe'] });
  const seconds = (performance.now() - started) / 1000;
  if (status !== expected) throw new Error(`${command.join(' ')} failed:\n${stderr}`);
  return { seconds, megabytes: GNU_TIME ? Number(fs.readFileSync(report, 'utf8')) / 1024 : Number.NaN };
}

export const run = (cwd, ...command) => runExpecting(0, cwd, ...command);
export const conflicting = (cwd, ...args) => runExpecting(1, cwd, process.execPath, CLI, ...args);
export const tql = (cwd, ...args) => run(cwd, process.execPath, CLI, ...args);
export const git = (cwd, ...args) => run(cwd, 'git', '-c', 'gc.auto=0', ...args);
export const bareNode = () => run(scratch, process.execPath, '-e', '0');

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Runs the contenders in turn, round after round, so that the machine's moods hit them alike. */
export function race(rounds, contenders, prepare = () => {}) {
  const runs = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    prepare(round);
    for (const [index, contender] of contenders.entries()) runs[index].push(contender(round));
  }
  return runs.map((all) => ({
    seconds: median(all.map(({ seconds }) => seconds)),
    megabytes: Math.max(...all.map(({ megabytes }) => megabytes)),
  }));
}

export function folder(name) {
  const path = join(scratch, name);
  fs.rmSync(path, { recursive: true, force: true });
  fs.mkdirSync(path, { recursive: true });
  return path;
}

export function bytesIn(path) {
  const files = fs.readdirSync(path, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files.reduce((total, { parentPath, name }) => total + fs.statSync(join(parentPath, name)).size, 0);
}

export function report(what, measured, target = '', isMet = true) {
  console.log(`| ${what} | ${measured} | ${target} | ${target && (isMet ? 'met' : '**missed**')} |`);
}

export const time = ({ seconds }) => `${seconds.toFixed(2)} s`;

export function reportRatio(what, ours, peer, peerName, most) {
  const ratio = ours.seconds / peer.seconds;
  report(what, `${time(ours)}; ${peerName} ${time(peer)}; ${ratio.toFixed(2)} ×`, `≤ ${most} ×`, ratio <= most);
}

export function reportMost(what, value, unit, most) {
  report(what, `${Number(value.toPrecision(3))} ${unit}`, `≤ ${most} ${unit}`, value <= most);
}

export function askYesterday(cwd, inWords = false) {
  const question = inWords
    ? ['Total amount of completed transfers yesterday']
    : ['How much was transferred yesterday?', '--formula', "SUM(amount_usd WHERE status='completed')"];
  return run(
    cwd,
    'env',
    'TQLSTORE_NOW=2024-11-05T23:00:00Z',
    process.execPath,
    CLI,
    ...['ask', 't', ...question, '--timezone', 'America/New_York'],
  );
}
