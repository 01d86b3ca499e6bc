import { type Fate, type Save, staleness } from './stale.ts';

/** One time that the program replaced a working file. */
export interface Rewrite<T> {
  from: T;
  to: T;
  /** Someone has since saved an ordinary edit of the file. */
  isSeen?: boolean;
}

/** A save can keep a change by chance, where that change only took back an older one. It does not this often. */
const ENOUGH_KEPT = 4;

function countUndone(fates: Iterable<Fate>): number {
  let undone = 0;
  for (const fate of fates) if (fate === 'undone') undone++;
  return undone;
}

/**
 * The earlier state of a file from which a stale save was made: the one since which it undoes the most. Of two that
 * tie, the older turns an overwritten cell into a conflict, so it is taken unless the user is known to have moved on.
 * `rewrites` are oldest first.
 */
export function staleOrigin<T>(
  rewrites: readonly Rewrite<T>[],
  { current, saved }: Omit<Save<T>, 'earlier'>,
  fatesOf: (save: Save<T>) => Iterable<Fate>,
): T | undefined {
  const undoneBy = (version: T, { from, to }: Rewrite<T>): number =>
    countUndone(fatesOf({ earlier: from, current: to, saved: version }));
  // What differs from an earlier state may be only the user's own edits, which they are free to take back.
  const undoesRewrite = (rewrite: Rewrite<T>): boolean => undoneBy(saved, rewrite) > undoneBy(current, rewrite);
  let origin: T | undefined;
  let most = 0;
  let keptInARow = 0;
  for (const [index, { from, isSeen }] of [...rewrites.entries()].reverse()) {
    const undone = staleness(fatesOf({ earlier: from, current, saved }));
    keptInARow = undone === undefined ? keptInARow + 1 : 0;
    if (keptInARow === ENOUGH_KEPT) break;
    if (!undone || undone < most || (isSeen && undone === most)) continue;
    if (isSeen && !rewrites.slice(index).some(undoesRewrite)) continue;
    origin = from;
    most = undone;
  }
  return origin;
}
