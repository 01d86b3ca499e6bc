import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.ts';

test.each([
  ['undo', /revert.*restore.*--discard/s],
  ['checkout -b audit', /switch.*restore/s],
  ['rm -rf sales.csv', /untrack.*delete.*purge/s],
  ['reset --hard HEAD~1', /--discard/],
  ['add .', /commit <path>/],
  ['help stash', /committed first/],
  ['help comit', /did you mean "commit"/],
])('%s is pointed to the right command', (line, expected) => {
  const { status, stderr } = new Sandbox().run(line.split(' '));
  expect([status, stderr]).toEqual([2, expect.stringMatching(expected)]);
});
