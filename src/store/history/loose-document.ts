import { within } from '../../tql/errors.ts';
import { type Facet, mapNotes, NOTE_FACETS, type NoteFacetName, type Notes } from '../../tql/model/facets.ts';
import { readTql } from '../../tql/text/read.ts';
import { readCommit } from '../git/commit.ts';
import {
  FOLDER_MODE,
  type ObjectReader,
  type Oid,
  readBody,
  readTree,
  type TreeEntry,
  unreadable,
} from '../git/object.ts';
import { decodeText } from '../table/decode.ts';
import type { StoredFile } from '../table/from-chunks.ts';

const OWN_FILES = ['manifest.json', 'conflicts.json', ...NOTE_FACETS.map((name) => `notes/${name}.tql`)];
/** Those of a table of 10 GB. A few trees that name each other could otherwise list billions. */
const MOST_ENTRIES = 200_000;

/** An editor, or a checkout on Windows, may have made a file executable. */
function isFile({ mode }: TreeEntry): boolean {
  return mode.startsWith('100');
}

/** A commit's own tree, taken as files that a person may have edited, added or removed. */
export class LooseDocument {
  /** The files in `table`, in order. */
  readonly chunks: StoredFile[] = [];
  /** What is no part of a trace. */
  readonly others: string[] = [];
  private readonly files = new Map<string, Oid>();

  constructor(
    private readonly objects: ObjectReader,
    readonly commit: Oid,
  ) {
    let entries = 0;
    const walk = (tree: Oid, folder: string): void => {
      for (const entry of readTree(objects, tree)) {
        if (++entries > MOST_ENTRIES) throw unreadable('it holds too many files');
        const path = folder + entry.name;
        if (entry.mode === FOLDER_MODE && /^(notes|table(\/\d\d)*)$/.test(path)) walk(entry.oid, `${path}/`);
        else this.add(path, entry);
      }
    };
    walk(readCommit(objects, commit).tree, '');
  }

  get manifest(): Oid | undefined {
    return this.files.get('manifest.json');
  }

  get conflicts(): Oid | undefined {
    return this.files.get('conflicts.json');
  }

  hasTableOf(other: LooseDocument): boolean {
    const listed = ({ manifest, chunks }: LooseDocument): string => [manifest, ...chunks.map(({ oid }) => oid)].join();
    return listed(this) === listed(other);
  }

  text(blob: Oid, warn: (message: string) => void = () => {}): string {
    return decodeText(readBody(this.objects, blob, 'blob'), 'damaged', { warn });
  }

  notes(warn?: (message: string) => void): Notes {
    return mapNotes((name) => this.facet(name, warn));
  }

  private facet(name: NoteFacetName, warn?: (message: string) => void): Facet {
    const path = `notes/${name}.tql`;
    const blob = this.files.get(path);
    if (!blob) throw unreadable(`it has no ${path}`);
    const [{ [name]: facet, ...rest } = {}, second] = within(`${path} is malformed`, () =>
      readTql(this.text(blob, warn)),
    );
    if (facet && !second && Object.keys(rest).length === 0) return facet;
    throw unreadable(`${path} is malformed: it must hold @${name}, and no other facet`);
  }

  private add(path: string, entry: TreeEntry): void {
    const isChunk = /^table(\/\d\d)+\.csv$/.test(path);
    if (isChunk || OWN_FILES.includes(path)) {
      if (!isFile(entry)) throw unreadable(`${path} is not a plain file`);
      if (isChunk) this.chunks.push({ path, oid: entry.oid });
      else this.files.set(path, entry.oid);
    } else if (path.startsWith('table/') && (/\.csv$/i.test(path) || !isFile(entry))) {
      throw unreadable(`${path} may hold rows, but is not numbered as the table's files are`);
    } else this.others.push(path);
  }
}
