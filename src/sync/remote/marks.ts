import { HEADS, MARKS } from '../../store/git/ref-names.ts';
import type { Link } from './link.ts';
import { writeFileCommit } from './outgoing.ts';
import { MARK } from './signs.ts';

// A mark is a branch whose name says all, so listing a remote reads it. Every host takes a branch, and the first
// release passes over these.

/** The remote is sent no table. */
export const MEMORY_ONLY = 'memory-only';
/** The remote is meant for tables, though it may hold none. */
export const TABLES = 'tables';
/** What the mark of a purged history begins with. */
export const PURGED = 'purged/';

function markRef(mark: string): string {
  return `${HEADS}/${MARKS}/${mark}`;
}

export function hasMark({ offered }: Link, mark: string): boolean {
  return offered.has(markRef(mark));
}

export function purgeMarksOn({ offered }: Link): string[] {
  const prefix = markRef(PURGED);
  return [...offered.keys()].flatMap((ref) => (ref.startsWith(prefix) ? ref.slice(prefix.length) : [])).sort();
}

/** Leaves the marks that the remote lacks, and returns its reason if it refuses. */
export async function leaveMarks(link: Link, marks: readonly string[]): Promise<string | undefined> {
  const refs = marks.filter((mark) => !hasMark(link, mark)).map(markRef);
  if (refs.length === 0) return undefined;
  const to = await writeFileCommit(link.workspace, MARK);
  const refused = await link.upload(refs.map((ref) => ({ ref, from: undefined, to })));
  if (refused.size === 0) return undefined;
  // A teammate may have left the same mark meanwhile.
  const listed = await link.transport.list();
  return [...refused].find(([ref]) => !listed.has(ref))?.[1];
}

export async function removeMark(link: Link, mark: string): Promise<string | undefined> {
  const ref = markRef(mark);
  const from = link.offered.get(ref);
  return from && (await link.upload([{ ref, from, to: undefined }])).get(ref);
}
