import fs from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import * as tql from '../../src/index.ts';
import { ROOT, Sandbox, useMemoryDisk } from './sandbox.ts';

const FILES = ['t.csv', 't.csv.tql'];
const contents = (box) => FILES.map((name) => (box.exists(name) ? box.read(name) : undefined));
const commitsOf = async (box) => (await tql.log(box.workspace)).map(({ commit }) => commit);

function copyOf(box) {
  const copy = new Sandbox();
  fs.cpSync(box.dir, copy.dir, { recursive: true });
  return Object.assign(copy, { env: box.env, time: box.time });
}

/** The environment in which the binary is killed at a step, or with a `code`, fails there with that error. */
export const faulty = (step, code) => ({
  NODE_OPTIONS: `--require "${join(ROOT, 'test/support/crash-at.cjs')}"`,
  CRASH_AT: String(step),
  CRASH_WITH: code,
});

/**
 * Runs a command on a copy of `start` for each step at which it changes the disk, with a fault at that step. `retry`
 * is the same command through the library, which saves starting a second process.
 */
export async function expectToSurviveEachStep(start, { args, retry, code = '' }) {
  useMemoryDisk();
  const acknowledged = await commitsOf(start);
  const finished = copyOf(start);
  finished.cli(...args);
  const before = contents(start);
  const after = contents(finished);

  let step = 1;
  for (; ; step++) {
    const box = copyOf(start);
    const { stderr } = await box.start(args, faulty(step, code)).done;
    if (!stderr.includes('fault injected')) break;
    expect(stderr, `step ${step}`).not.toMatch(/unexpected|\n {4}at /);
    for (const [index, content] of contents(box).entries())
      expect([before[index], after[index]], `step ${step}`).toContain(content);
    await box.expectSound();
    // Readers never lag behind the working files.
    if (before[0] !== after[0] && contents(box)[0] === after[0])
      expect(await box.get('t@table'), `step ${step}`).toEqual(await finished.get('t@table'));

    // A plain commit must not take files that were left behind for an edit that undoes the command, and
    // without one, the command must finish its own work.
    if (step % 2 === 0) {
      await box.commit();
      const leftovers = fs.readdirSync(box.dir, { recursive: true }).filter((name) => name.endsWith('.new'));
      if (acknowledged.length > 0) expect(leftovers, `step ${step}`).toEqual([]);
    }
    await retry(box);
    expect([...contents(box), await tql.conflicts(box.workspace)], `step ${step}`).toEqual([...after, []]);
    expect(await commitsOf(box), `step ${step}`).toEqual(expect.arrayContaining(acknowledged));
  }
  expect(step).toBeGreaterThan(10);
}
