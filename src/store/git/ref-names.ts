import { shortId } from '../../tql/hash.ts';

export const HEADS = 'refs/heads';
export const TRACES = 'tql';
export const DIGESTS = 'tql-memory';
export const MARKS = 'tql-marks';
/** Where a deleted branch is kept, so that it can be brought back. */
export const TRASH = 'refs/trash/local';
export const STAND_INS = 'refs/stand-ins';
export const MAIN = 'main';

const LONGEST = 180;

/**
 * Any text as one legal ref component and file name. `/` becomes `+`, and a capital `S` becomes `!s`, so that names
 * which differ only in case stay apart on a file system that ignores it.
 */
export function encodeName(name: string): string {
  const percent = (text: string): string =>
    Array.from(Buffer.from(text), (byte) => `%${byte.toString(16).padStart(2, '0')}`).join('');
  const encoded = name.replace(/[^a-z0-9._-]|^[.-]|\.(?=\.|$|lock$)/gu, (character) => {
    if (character === '/') return '+';
    return /[A-Z]/.test(character) ? `!${character.toLowerCase()}` : percent(character);
  });
  return encoded.length <= LONGEST ? encoded : `${encoded.slice(0, LONGEST)}=${shortId(name)}${shortId(encoded)}`;
}

export function decodeName(component: string): string {
  const escaped = component.replaceAll('+', '/').replace(/!([a-z])/g, (_, letter: string) => letter.toUpperCase());
  return escaped.replace(/(%[0-9a-f]{2})+/g, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}

/** Whether a remote's ref component is safe as a file name here. */
export function isSafeComponent(component: string): boolean {
  return /^[\w%!+=][\w.%!+=-]{0,220}$/.test(component) && !/\.\.|\.$|\.lock$/.test(component);
}

export function standInRef(commit: string): string {
  return `${STAND_INS}/${commit}`;
}

export function remotePrefix(remote: string): string {
  return `refs/remotes/${remote}`;
}

/** A trace's id is its first name, encoded. It stays when the trace is moved, so a rename is an ordinary commit. */
export function freeId(name: string, isTaken: (id: string) => boolean): string {
  let id = encodeName(name);
  for (let repeat = 2; isTaken(id); repeat++) id = `${encodeName(name)}=${repeat}`;
  return id;
}

/** The folder of a trace's branches. */
export function traceRefs(id: string, prefix = HEADS): string {
  return `${prefix}/${TRACES}/${id}`;
}

export function branchRef(id: string, branch: string, prefix = HEADS): string {
  return `${traceRefs(id, prefix)}/${encodeName(branch)}`;
}

function lastComponent(ref: string): string {
  return ref.slice(ref.lastIndexOf('/') + 1);
}

export function branchOf(ref: string): string {
  return decodeName(lastComponent(ref));
}

/** The same local branch, under another trace's id. */
export function underId(ref: string, id: string): string {
  return `${traceRefs(id)}/${lastComponent(ref)}`;
}

/** The ref that records where a remote's ref was last seen. */
export function trackingRef(remote: string, ref: string): string {
  return remotePrefix(remote) + ref.slice(HEADS.length);
}

/**
 * What is kept of a remote's branch in place of its tracking ref:
 * - `deleting`: it was deleted here, and the next push deletes it there if it is still at this commit;
 * - `deleted`: it was deleted there, last seen at this commit, and there is still a copy here.
 */
export type Deletion = 'deleting' | 'deleted';

export function deletionPrefix(kind: Deletion, remote: string): string {
  return `refs/${kind}/${remote}`;
}

export function deletionRef(kind: Deletion, remote: string, ref: string): string {
  return deletionPrefix(kind, remote) + ref.slice(HEADS.length);
}

/** The id in the name of a trace's branch, be it local, fetched or deleted. */
export function traceIdOf(ref: string): string | undefined {
  const [kind, id] = ref.split('/').slice(-3);
  return kind === TRACES && ref.split('/').length === (ref.startsWith(`${HEADS}/`) ? 5 : 6) ? id : undefined;
}
