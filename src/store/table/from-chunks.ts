import { isAscii, isUtf8 } from 'node:buffer';
import { refuseConflictMarkers } from '../../tql/csv/damage.ts';
import { readHead, scanRows } from '../../tql/csv/dialect.ts';
import { countLineEnds, RecordFault } from '../../tql/csv/records.ts';
import { TqlError, within } from '../../tql/errors.ts';
import type { Chunk } from '../../tql/table/table.ts';
import { type Oid, readBody } from '../git/object.ts';
import type { BuiltTable, TableTarget } from './builder.ts';
import { type Codec, codecFor, isReadable, UTF8 } from './encoding.ts';
import { buildFromPieces } from './from-plan.ts';
import type { Layout } from './manifest.ts';

/** A table's chunks after someone has edited them as files. */
export interface EditedChunks {
  files: { path: string; oid: Oid }[];
  layout: Layout;
  /** Whether the layout is only what the table had before, so that an editor may have saved a file otherwise. */
  isLayoutOld: boolean;
  warn(message: string): void;
}

function unreadable(problem: string): TqlError {
  return new TqlError('damaged', problem, '');
}

/** The editors of git hosts save every file as UTF-8. */
function wasSavedAsUtf8(codec: Codec, bytes: Buffer): boolean {
  if (codec.name === UTF8 || !isUtf8(bytes)) return false;
  return codec.unit === 2 ? bytes.length > 0 && !bytes.includes(0) : !isAscii(bytes);
}

function decoded({ layout, isLayoutOld, warn }: EditedChunks, path: string, bytes: Buffer): string {
  const codec = codecFor(layout.encoding);
  if (isLayoutOld && wasSavedAsUtf8(codec, bytes)) {
    warn(`${path} was saved as UTF-8, and is put back into ${codec.name}`);
    return bytes.toString();
  }
  if (!isReadable(codec, bytes)) throw unreadable(`the text is not valid ${codec.name}`);
  return codec.decode(bytes);
}

/** A quote that one file opens must not swallow the rows of the next. */
function checkWholeRecords(text: string, { dialect }: Layout): void {
  try {
    scanRows(text, dialect, () => {});
  } catch (error) {
    throw error instanceof RecordFault ? error.onLine(countLineEnds(text.slice(0, error.offset)) + 1) : error;
  }
}

/** Cuts edited chunks afresh. Nothing is guessed of how they are split, so every teammate gets the same table. */
export async function buildFromChunks(target: TableTarget, edited: EditedChunks): Promise<BuiltTable> {
  const { files, layout, isLayoutOld } = edited;
  const { previous, draft } = target;
  const [first, ...rest] = files;
  if (!first || !/^table(\/00)+\.csv$/.test(first.path)) throw unreadable('it has no table/00/00.csv, with the header');
  const textOf = (file: typeof first): string =>
    within(file.path, () => {
      const whole = decoded(edited, file.path, readBody(draft, file.oid, 'blob'));
      const text = file === first ? whole : whole.replace(/^\uFEFF/, '');
      if (file !== first) checkWholeRecords(text, layout);
      // An editor may leave out a file's last line end, which would join two records.
      return file === files.at(-1) || /(^\uFEFF?|[\r\n])$/.test(text) ? text : text + layout.dialect.newline;
    });

  const top = textOf(first);
  const { end, names } = within(first.path, () => readHead(top, layout.dialect));
  const wasWide = isLayoutOld && layout.dialect.header && (previous?.manifest.columns.length ?? 0) > 1;
  if (wasWide && (names.length === 0 || (names.length === 1 && /[,;\t|]/.test(names.join()))))
    throw unreadable(`${first.path} no longer holds a header that ${JSON.stringify(layout.dialect.delimiter)} splits`);
  const untouched = new Map(
    (isLayoutOld ? (previous?.chunks.slice(0, -1) ?? []) : []).map((chunk) => [chunk.id, chunk]),
  );
  const body = function* (): Generator<string | Chunk> {
    yield top.slice(end);
    for (const file of rest) yield (file !== rest.at(-1) && untouched.get(file.oid)) || textOf(file);
  };
  const built = await buildFromPieces(target, layout, top.slice(0, end), body(), undefined);
  within('the table', () => refuseConflictMarkers(built.survey()));
  return built;
}
