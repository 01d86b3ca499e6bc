import { isoSeconds } from '../../tql/values/calendar.ts';
import { damaged, type ObjectReader, type Oid, readBody } from './object.ts';

export interface Commit {
  oid: Oid;
  tree: Oid;
  parents: Oid[];
  /** `Name <email>`. */
  author: string;
  /** ISO 8601, in UTC. */
  time: string;
  message: string;
  /** The trace's name at this commit. It is kept out of the tree, so that equal documents have equal trees. */
  trace: string | undefined;
}

const TRAILER = '\n\nTrace: ';

export function commitText(message: string, trace: string | undefined): string {
  return `${message.replaceAll('\0', '').trim()}${trace === undefined ? '' : TRAILER + trace}\n`;
}

export function readCommit(objects: ObjectReader, oid: Oid): Commit {
  const text = readBody(objects, oid, 'commit').toString();
  const header = /^tree ([0-9a-f]{40})\n((?:parent [0-9a-f]{40}\n)*)author (.*) (-?\d{1,12}) [-+]\d+\n/.exec(text);
  if (!header) throw damaged(`commit ${oid} is malformed`);
  const [, tree = '', parents = '', author = '', seconds] = header;
  const message = text.slice(text.indexOf('\n\n') + 2).replace(/\n$/, '');
  const trailer = message.lastIndexOf(TRAILER);
  const trace = trailer < 0 ? undefined : message.slice(trailer + TRAILER.length).split('\n')[0];
  return {
    oid,
    tree,
    parents: parents.match(/[0-9a-f]{40}/g) ?? [],
    author: author.replace(/ <>$/, ''),
    time: isoSeconds(new Date(Number(seconds) * 1000)),
    message: trailer < 0 ? message : message.slice(0, trailer),
    trace,
  };
}

/** Whether git has amended, squashed, rebased or picked a commit, which gives it another committer or time. */
export function isReplayed(objects: ObjectReader, oid: Oid): boolean {
  return !/\nauthor (.*)\ncommitter \1\n/.test(readBody(objects, oid, 'commit').toString());
}

/** Whether a commit is as tqlstore writes them. */
export function isWrittenByUs(objects: ObjectReader, oid: Oid): boolean {
  const text = readBody(objects, oid, 'commit').toString();
  return /\nauthor (.* \+0000)\ncommitter \1\n\n/.test(text) && text.includes(TRAILER);
}
