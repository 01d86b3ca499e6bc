import { spawn } from 'node:child_process';
import { on } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI, ENV, folder, median, report, reportMost, tql } from '../measure.mjs';

const IDLE_SECONDS = 20;
const SAVED_TOGETHER = 20;

/** Linux only: it reads the watcher's CPU time and memory from /proc. */
export default async function watcher() {
  const dir = folder('watched');
  tql(dir, 'init');
  const child = spawn(process.execPath, [CLI, 'watch', '--json'], {
    cwd: dir,
    env: ENV,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const events = on(createInterface({ input: child.stdout }), 'line');
  const secondsUntil = async (count, act) => {
    const started = performance.now();
    act();
    for (let seen = 0; seen < count; seen++) {
      const [line] = (await events.next()).value;
      if (JSON.parse(line).event === 'error') throw new Error(line);
    }
    return (performance.now() - started) / 1000;
  };
  const save = (count, version) => () => {
    for (let file = 0; file < count; file++)
      fs.writeFileSync(join(dir, `f${file}.csv`), `id,units_${file}\n1,${version}\n2,${file}\n`);
  };
  const cpuSeconds = () =>
    fs
      .readFileSync(`/proc/${child.pid}/stat`, 'utf8')
      .split(' ')
      .slice(13, 15)
      .reduce((ticks, text) => ticks + Number(text), 0) / 100;
  const megabytes = () =>
    Math.round(Number(/VmRSS:\s+(\d+)/.exec(fs.readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]) / 1024);

  await secondsUntil(1, () => {});
  reportMost('1,000 small files dropped at once', await secondsUntil(1000, save(1000, 0)), 's', 30);
  await sleep(10_000);
  const before = cpuSeconds();
  await sleep(IDLE_SECONDS * 1000);
  reportMost('idle CPU, watching those files', (100 * (cpuSeconds() - before)) / IDLE_SECONDS, '%', 1);
  const latencies = [];
  for (let version = 1; version <= 9; version++) latencies.push(await secondsUntil(1, save(1, version)));
  reportMost('from a small save to its commit', median(latencies), 's', 1.5);
  const memory = [];
  for (let round = 1; round <= 2000 / SAVED_TOGETHER; round++) {
    await secondsUntil(SAVED_TOGETHER, save(SAVED_TOGETHER, 100 + round));
    if (round % 25 === 0) memory.push(megabytes());
  }
  report(
    'memory after each 500 of 2,000 saves',
    `${memory.join(', ')} MB`,
    'within 10% over the last 1,000',
    memory.at(-1) <= memory[1] * 1.1,
  );
  child.kill();
}
