import { refuseConflictMarkers } from '../../tql/csv/damage.ts';
import { readHead, rowsKey, scanRows } from '../../tql/csv/dialect.ts';
import { namingLines } from '../../tql/csv/records.ts';
import { within } from '../../tql/errors.ts';
import type { Chunk } from '../../tql/table/table.ts';
import { type Oid, readBody, unreadable } from '../git/object.ts';
import type { BuiltTable, TableTarget } from './builder.ts';
import { rawLines, readEditedText } from './edited-text.ts';
import { codecFor } from './encoding.ts';
import { buildFromPieces } from './from-plan.ts';
import type { Layout } from './manifest.ts';
import type { StoredTable } from './stored.ts';

/** A file in a commit's tree. */
export interface StoredFile {
  path: string;
  oid: Oid;
}

/** A table's chunks after someone has edited them as files. */
export interface EditedChunks {
  files: StoredFile[];
  layout: Layout;
  warn(message: string): void;
}

/** Whether a line stood in one of the chunks that the edit has replaced. They are read only if that is asked. */
function oldLineTest(earlier: StoredTable | undefined, { files }: EditedChunks): (line: string) => boolean {
  const bare = (line: string): string => line.replace(/[\r\n]$/, '');
  const kept = new Set(files.slice(1, -1).map(({ oid }) => oid));
  let lines: Set<string> | undefined;
  return (line) => {
    // Where the table is split anew, its manifest has said what its encoding is.
    if (!earlier) return true;
    const replaced = (oid: Oid, at: number): boolean => !kept.has(oid) || at === earlier.blobs.length - 1;
    lines ??= new Set(earlier.blobs.filter(replaced).flatMap((oid) => rawLines(earlier.read(oid)).map(bare)));
    return lines.has(bare(line));
  };
}

/** Cuts edited chunks afresh. Nothing is guessed of how they are split, so every teammate gets the same table. */
export async function buildFromChunks(target: TableTarget, edited: EditedChunks): Promise<BuiltTable> {
  const { files, layout } = edited;
  const { previous, draft } = target;
  const codec = codecFor(layout.encoding);
  const isAlike =
    previous?.manifest.encoding === layout.encoding && rowsKey(previous.manifest.dialect) === rowsKey(layout.dialect);
  const earlier = isAlike ? previous : undefined;
  const isOld = oldLineTest(earlier, edited);
  const [first, ...rest] = files;
  if (!first || !/^table(\/00)+\.csv$/.test(first.path)) throw unreadable('it has no table/00/00.csv, with the header');
  const textOf = (file: StoredFile): string =>
    within(file.path, () => {
      const { text: whole, hadUtf8 } = readEditedText(codec, readBody(draft, file.oid, 'blob'), isOld);
      if (hadUtf8) edited.warn(`${file.path} has text in UTF-8, which is put into ${codec.name}`);
      const text = file === first ? whole : whole.replace(/^\uFEFF/, '');
      // A quote that one file opens must not swallow the rows of the next.
      if (file !== first) namingLines(text, () => scanRows(text, layout.dialect, () => {}));
      // An editor may leave out a file's last line end, which would join two records.
      return file === files.at(-1) || /(^\uFEFF?|[\r\n])$/.test(text) ? text : text + layout.dialect.newline;
    });

  const top = textOf(first);
  const { end, names } = within(first.path, () => readHead(top, layout.dialect));
  const { skipLines, delimiter } = layout.dialect;
  const wasWide = layout.dialect.header && (earlier?.manifest.columns.length ?? 0) > 1;
  if (wasWide && (names.length === 0 || (names.length === 1 && /[,;\t|]/.test(names.join()))))
    throw unreadable(
      `${first.path} no longer holds a header on line ${skipLines + 1} that ${JSON.stringify(delimiter)} splits`,
    );
  const untouched = new Map(earlier?.chunks.slice(0, -1).map((chunk) => [chunk.id, chunk]));
  const body = function* (): Generator<string | Chunk> {
    yield top.slice(end);
    for (const file of rest) yield (file !== rest.at(-1) && untouched.get(file.oid)) || textOf(file);
  };
  const built = await buildFromPieces(target, layout, top.slice(0, end), body(), undefined);
  within('the table', () => refuseConflictMarkers(built.survey()));
  return built;
}
