import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI, ENV, median, reportMost, reportRatio } from '../measure.mjs';
import { workspaceOf } from '../workspaces.mjs';

/** Opens the UI in a pseudo-terminal of 160 by 50, made by util-linux's `script`, and times it from outside. */
async function session(dir) {
  const env = { ...ENV, TERM: 'xterm-256color', NODE: process.execPath, CLI };
  const child = spawn('script', ['-qec', 'stty cols 160 rows 50; exec "$NODE" "$CLI" ui t', '/dev/null'], {
    cwd: dir,
    env,
  });
  let shown = '';
  child.stdout.on('data', (data) => {
    shown += data;
  });
  const secondsUntilDrawn = async (key) => {
    const started = performance.now();
    shown = '';
    child.stdin.write(key);
    while (!shown.includes('quit')) await once(child.stdout, 'data');
    const seconds = (performance.now() - started) / 1000;
    await sleep(300);
    return seconds;
  };
  const opening = await secondsUntilDrawn('');
  const presses = [];
  for (const key of 'jjllGkHjjj') presses.push(await secondsUntilDrawn(key));
  child.stdin.write('q');
  await once(child, 'exit');
  return { opening, presses };
}

export default async function ui() {
  const dirs = [await workspaceOf(1000, 20), await workspaceOf(1e6, 20), await workspaceOf(1000, 5000)];
  const runs = dirs.map(() => []);
  for (let round = 0; round < 3; round++)
    for (const [index, dir] of dirs.entries()) runs[index].push(await session(dir));
  const [small, large, long] = runs.map((all) => ({ seconds: median(all.map(({ opening }) => opening)) }));
  reportRatio('opening the UI on 1,000,000 rows', large, small, 'small', 1.5);
  reportRatio('opening the UI on 5,000 documents', long, small, 'small', 1.5);
  const presses = runs
    .flat()
    .flatMap((run) => run.presses)
    .sort((a, b) => a - b);
  reportMost('from a key press to its redraw, median', 1000 * median(presses), 'ms', 50);
  reportMost('the same, 90th percentile', 1000 * presses[Math.floor(presses.length * 0.9)], 'ms', 50);
}
