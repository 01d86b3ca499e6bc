import { readCommit } from '../../store/git/commit.ts';
import {
  FILE_MODE,
  FOLDER_MODE,
  type ObjectReader,
  type Oid,
  readBody,
  readContents,
  readTree,
  unreadable,
} from '../../store/git/object.ts';
import { readSnapshot, type Snapshot } from '../../store/history/snapshot.ts';
import { readDigest } from '../../store/memory/digest-file.ts';
import { codecFor } from '../../store/table/encoding.ts';
import { sameItems } from '../../tql/collections.ts';
import { readHead, rowsKey, scanRows } from '../../tql/csv/dialect.ts';
import { columnNames } from '../../tql/model/column-names.ts';

const LAYOUT = /^(manifest\.json|conflicts\.json|notes|notes\/[a-z]+\.tql|table(\/\d\d){0,8}(\/\d\d\.csv)?)$/;
const DEEPEST = 100;

/** Checks fetched objects before any ref names them. Each is looked at once, however many commits share it. */
export class Validator {
  private readonly sound = new Set<string>();

  constructor(private readonly objects: ObjectReader) {}

  /** Takes the chunks of a document that is already here as they are. */
  trust(commit: Oid): void {
    this.chunks(readSnapshot(this.objects, commit), false);
  }

  /** Throws unless a commit holds a document exactly as tqlstore writes one, and nothing else. */
  document(commit: Oid): void {
    const snapshot = readSnapshot(this.objects, commit);
    this.layout(readCommit(this.objects, commit).tree, '');
    this.chunks(snapshot, true);
  }

  /** Throws unless all of a commit's files are here, in trees that git could have written. They may be anything. */
  files(commit: Oid): void {
    this.tree(readCommit(this.objects, commit).tree, 0);
  }

  /** Only its newest version is ever read. `trusted` are commits that a ref already names. */
  digest(head: Oid, trusted: ReadonlySet<Oid>): void {
    const reached = new Set([head]);
    for (const commit of reached) {
      if (trusted.has(commit)) continue;
      this.files(commit);
      for (const parent of readCommit(this.objects, commit).parents) reached.add(parent);
    }
    readDigest(this.objects, head);
  }

  private once(key: string, check: () => void): void {
    if (this.sound.has(key)) return;
    check();
    this.sound.add(key);
  }

  private tree(oid: Oid, depth: number): void {
    if (depth > DEEPEST) throw unreadable(`it has folders more than ${DEEPEST} deep`);
    // A tree that passed higher up may be too deep here.
    this.once(`tree ${oid} ${depth}`, () => {
      const entries = readContents(this.objects, oid);
      const names = entries.map(({ name }) => name);
      if (new Set(names).size < names.length || names.some((name) => /^(\.{0,2}|\.git)$|\//i.test(name)))
        throw unreadable(`its tree ${oid} is malformed`);
      for (const { mode, oid: child } of entries) {
        if (mode === FOLDER_MODE) this.tree(child, depth + 1);
        else this.once(`blob ${child}`, () => readBody(this.objects, child, 'blob'));
      }
    });
  }

  private layout(oid: Oid, path: string): void {
    this.once(`layout ${oid} ${path.replace(/\d/g, '')}`, () => {
      const entries = readTree(this.objects, oid);
      for (const { name, mode, oid: child } of entries) {
        const isKnown =
          LAYOUT.test(path + name) && !name.includes('/') && mode === (name.includes('.') ? FILE_MODE : FOLDER_MODE);
        if (!isKnown || entries.filter((entry) => entry.name === name).length > 1)
          throw unreadable(`it holds ${path}${name}, which is no part of a trace`);
        if (mode === FOLDER_MODE) this.layout(child, `${path}${name}/`);
        else if (!path.startsWith('table/')) readBody(this.objects, child, 'blob');
      }
    });
  }

  /** A manifest that miscounts rows or columns would make every later diff and merge misread the table. */
  private chunks({ stored }: Snapshot, reads: boolean): void {
    const { dialect, encoding, columns } = stored.manifest;
    const codec = codecFor(encoding);
    if (!sameItems(columnNames(readHead(codec.decode(stored.head), dialect).names, columns.length), columns))
      throw unreadable('its header does not match its manifest');
    for (const { id, rows } of stored.chunks) {
      if (!reads) this.sound.add(`blob ${id}`);
      this.once(`${id} ${rows} ${encoding} ${rowsKey(dialect)}`, () => {
        let found = 0;
        if (reads) scanRows(codec.decode(stored.read(id)), dialect, () => found++);
        if (reads && found !== rows) throw unreadable('its rows do not match its manifest');
      });
    }
  }
}
