import { unique, uniqueBy } from '../../tql/collections.ts';
import { shortId } from '../../tql/hash.ts';
import { lookLikeValues, mayBeRow } from '../../tql/memory/header.ts';
import { FactIndex } from '../disk/cache.ts';
import type { Oid } from '../git/object.ts';
import { losesHeader } from '../history/table-change.ts';
import { codecFor } from '../table/encoding.ts';
import { statedOptions } from '../table/manifest.ts';
import { isConversation } from '../working/paths.ts';
import type { Trace } from '../working/trace.ts';

/** The column names of a trace that may be a row of its data. */
export interface DoubtedNames {
  /** Whether those that it has now may be. */
  areCurrent: boolean;
  /** Those that it no longer has, and that older notes may still quote. */
  former: string[];
}

function looksLikeRow(trace: Trace, commit: Oid): boolean {
  const { stored, columns } = trace.snapshot(commit);
  // A conversation's table is written with its names, so there was no guess.
  if (isConversation(trace.name)) return lookLikeValues(columns);
  const { dialect, encoding } = stored.manifest;
  const start = Buffer.concat(stored.blobs.slice(0, 2).map((blob) => stored.read(blob)));
  return mayBeRow(codecFor(encoding).decode(start), dialect);
}

/**
 * Whether someone said `--header` of these names. The flag is remembered, so it would also cover a later save that has
 * lost its header. It therefore lapses at a save that replaces most names.
 */
function isVouchedFor(trace: Trace, headers: readonly Oid[]): boolean {
  let later: string[] | undefined;
  for (const commit of headers.toReversed()) {
    const { columns, options } = trace.snapshot(commit).stored.manifest;
    if (statedOptions(options).header !== true) break;
    if (later && later.filter((name) => columns.includes(name)).length * 2 < later.length) return false;
    later = columns;
  }
  return later !== undefined;
}

/** The names that began as cells, in a save that lost its header. A header that comes back is not among them. */
function promotedCells(trace: Trace, headers: readonly Oid[], index: FactIndex<string | boolean>): string[] {
  const { documents } = trace;
  const seen = new Set<string>();
  return headers.flatMap((last) => {
    const next = documents[documents.indexOf(last) + 1];
    for (const name of trace.snapshot(last).columns) seen.add(name);
    if (!next) return [];
    const isLost = index.get(`lost ${last} ${next}`, () => losesHeader(trace.snapshot(last), trace.snapshot(next)));
    return isLost ? trace.snapshot(next).columns.filter((name) => !seen.has(name)) : [];
  });
}

export function doubtedNames(trace: Trace): DoubtedNames {
  const { documents, head } = trace;
  const index = new FactIndex<string | boolean>(trace.workspace.gitdir, `headers/${trace.state.id}`);
  const headerAt = (commit: Oid): string | boolean =>
    index.get(commit, () => {
      const { columns, options } = trace.snapshot(commit).stored.manifest;
      return shortId(columns, statedOptions(options).header);
    });
  const isSuspect = (commit: Oid): boolean => index.get(`doubt ${commit}`, () => looksLikeRow(trace, commit)) === true;
  // The last document of each run that has one header.
  const headers = documents.filter(
    (commit, at) => headerAt(commit) !== headerAt(documents[at + 1] ?? commit) || commit === head,
  );
  const { columns } = trace.snapshot();
  const promoted = promotedCells(trace, headers, index);
  const former = uniqueBy(headers, headerAt)
    .flatMap((commit) => (isSuspect(commit) ? trace.snapshot(commit).columns : []))
    .concat(promoted)
    .filter((name) => !columns.includes(name));
  const isDoubted = isSuspect(head) || columns.some((name) => promoted.includes(name));
  const areCurrent = isDoubted && !isVouchedFor(trace, headers);
  index.save(undefined, 1);
  return { areCurrent, former: unique(former) };
}
