import fs from 'node:fs';
import { join } from 'node:path';
import { git } from './sandbox.ts';

/** A remote's branches, apart from its front page. */
export const refsOn = (remote) =>
  git(remote, 'for-each-ref', '--format=%(refname:short)')
    .split('\n')
    .filter((ref) => ref && ref !== 'tql-readme');

/** Whether a text is in any version of any branch of a remote. */
export const serves = (remote, text) => git(remote, 'log', '--all', '--patch', '--text', '-m').includes(text);

/** Whether a text is in any object of a store, reachable or not, or in any of its other files. */
export function keeps(box, text) {
  const files = fs.readdirSync(box.path('.tqlstore'), { recursive: true, withFileTypes: true });
  return (
    box.git('cat-file', '--batch-all-objects', '--batch').includes(text) ||
    files.some((file) => file.isFile() && fs.readFileSync(join(file.parentPath, file.name)).includes(text))
  );
}

/** The digests on a remote, each as its list of traces. */
export const digestsOn = (remote) =>
  refsOn(remote)
    .filter((ref) => ref.startsWith('tql-memory/'))
    .map((ref) => JSON.parse(git(remote, 'show', `${ref}:digest.json`)).traces);
