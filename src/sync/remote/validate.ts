import { readCommit } from '../../store/git/commit.ts';
import { FILE_MODE, FOLDER_MODE, type ObjectReader, type Oid, readBody, readTree } from '../../store/git/object.ts';
import { decodeName } from '../../store/git/ref-names.ts';
import { readSnapshot, type Snapshot } from '../../store/history/snapshot.ts';
import { readDigest } from '../../store/memory/digest-file.ts';
import { codecFor } from '../../store/table/encoding.ts';
import { checkTraceName } from '../../store/working/paths.ts';
import { sameItems } from '../../tql/collections.ts';
import { readHead, rowsKey, scanRows } from '../../tql/csv/dialect.ts';
import { TqlError } from '../../tql/errors.ts';
import { columnNames } from '../../tql/model/column-names.ts';

const LAYOUT =
  /^(manifest\.json|conflicts\.json|digest\.json|notes|notes\/[a-z]+\.tql|table(\/\d\d){0,8}(\/\d\d\.csv)?)$/;

/** The name that a fetched commit gives its trace. */
export function nameAt(objects: ObjectReader, commit: Oid, id: string): string {
  return readCommit(objects, commit).trace ?? decodeName(id.replace(/=\d+$/, ''));
}

/** Checks fetched commits before any ref names them: every object present, every document readable, the name safe. */
export class Validator {
  private readonly sound = new Set<string>();

  constructor(
    private readonly objects: ObjectReader,
    /** Commits that a ref already names, whose history was checked when it came. */
    private readonly trusted: ReadonlySet<Oid>,
  ) {}

  trace(head: Oid, id: string): void {
    checkTraceName(nameAt(this.objects, head, id));
    const { fresh, boundary } = this.commits(head);
    for (const commit of boundary) this.chunks(readSnapshot(this.objects, commit), false);
    for (const commit of fresh) {
      const snapshot = readSnapshot(this.objects, commit);
      this.tree(readCommit(this.objects, commit).tree, '');
      this.chunks(snapshot, true);
    }
  }

  digest(head: Oid): void {
    for (const commit of this.commits(head).fresh) this.tree(readCommit(this.objects, commit).tree, '');
    readDigest(this.objects, head);
  }

  private commits(head: Oid): { fresh: Oid[]; boundary: Oid[] } {
    const reached = new Set([head]);
    for (const oid of reached)
      if (!this.trusted.has(oid)) for (const parent of readCommit(this.objects, oid).parents) reached.add(parent);
    const all = [...reached];
    return { fresh: all.filter((oid) => !this.trusted.has(oid)), boundary: all.filter((oid) => this.trusted.has(oid)) };
  }

  private tree(oid: Oid, path: string): void {
    if (this.sound.has(oid)) return;
    const entries = readTree(this.objects, oid);
    for (const { name, mode, oid: child } of entries) {
      const isKnown =
        LAYOUT.test(path + name) && !name.includes('/') && mode === (name.includes('.') ? FILE_MODE : FOLDER_MODE);
      if (!isKnown || entries.filter((entry) => entry.name === name).length > 1)
        throw malformed(`it holds ${path}${name}, which is no part of a trace`);
      if (mode === FOLDER_MODE) this.tree(child, `${path}${name}/`);
      else if (!path.startsWith('table/')) readBody(this.objects, child, 'blob');
    }
    this.sound.add(oid);
  }

  /** A manifest that miscounts rows or columns would make every later diff and merge misread the table. */
  private chunks({ stored }: Snapshot, reads: boolean): void {
    const { dialect, encoding, columns } = stored.manifest;
    const codec = codecFor(encoding);
    if (!sameItems(columnNames(readHead(codec.decode(stored.head), dialect).names, columns.length), columns))
      throw malformed('its header does not match its manifest');
    for (const { id, rows } of stored.chunks) {
      const key = `${id} ${rows} ${encoding} ${rowsKey(dialect)}`;
      if (reads && !this.sound.has(key)) {
        let found = 0;
        scanRows(codec.decode(stored.read(id)), dialect, () => found++);
        if (found !== rows) throw malformed('its rows do not match its manifest');
      }
      this.sound.add(key);
    }
  }
}

function malformed(problem: string): TqlError {
  return new TqlError('damaged', problem, '');
}
