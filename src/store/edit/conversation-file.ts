import { itemAt } from '../../tql/collections.ts';
import { beforeToolRewrite, type SavedConversation } from '../../tql/compose/tool-rewrite.ts';
import { TqlError, within } from '../../tql/errors.ts';
import { documentFates, notesFates, tableFates } from '../../tql/merge/stale.ts';
import { emptyNotes, FACETS, notesOf, sameDocument, type TqlDocument } from '../../tql/model/facets.ts';
import { versionOf } from '../../tql/table/version.ts';
import { completeDocument, diffOrigins } from '../../tql/text/read.ts';
import { respell } from '../../tql/text/spelling.ts';
import { writeConversation } from '../../tql/text/write.ts';
import type { Oid } from '../git/object.ts';
import { checkFitsInMemory, readDocuments, type Snapshot } from '../history/snapshot.ts';
import type { Decoding } from '../table/decode.ts';
import { buildFromFacet } from '../table/from-plan.ts';
import { type FileUpdate, WorkingFile } from '../working/file.ts';
import { afterOrdinarySave } from '../working/past.ts';
import { documentsInFile, QUIETLY, readTextFile, warningsOf } from '../working/text-file.ts';
import type { Notice } from '../workspace.ts';
import { tableTarget, withCarriedConflicts } from './next-snapshot.ts';
import { asIsCommand, findStaleOrigin, mergeStaleSave } from './stale-save.ts';
import type { TraceEdit } from './trace-edit.ts';
import type { CaptureOptions, WorkingFiles } from './working-files.ts';

type Content = Omit<SavedConversation, 'known'>;

function readConversation(path: string, name: string, decoding: Decoding): Content {
  const text = within(name, () => readTextFile(path, 'invalid_tql', decoding));
  const written = within(name, () => documentsInFile(text));
  if (!written.some(({ table }) => table)) {
    throw new TqlError(
      'invalid_tql',
      'the file has no @table',
      "notes for a table go beside it under the table's full name, as in sales.csv.tql",
    );
  }
  return { written: written.map(completeDocument), origins: diffOrigins(text) };
}

/** The `tql` tool writes a pipe in a cell as it is, and at its next change cuts the cell there. */
function hasPipe(document: TqlDocument): boolean {
  return FACETS.some((name) =>
    document[name].rows.some((row) => Object.values(row).some((text) => text.includes('|'))),
  );
}

/** The documents with their names matched. One that is stored just as it is written stays so. */
function respelled(documents: TqlDocument[], known: TqlDocument[], { warn }: Decoding): TqlDocument[] {
  const doubts = new Set<string>();
  const matched = documents.map((document) => {
    const result = respell(document, emptyNotes(), document.table.columns);
    const isSame = result.doubts.length === 0 && sameDocument(result.notes, document);
    if (isSame || known.some((old) => sameDocument(old, document))) return document;
    for (const doubt of result.doubts) doubts.add(doubt);
    return result.notes;
  });
  for (const doubt of doubts) warn(doubt);
  return matched;
}

/** The written documents that are to be added to the known ones. */
function freshDocuments(
  written: TqlDocument[],
  known: TqlDocument[],
): { fresh: TqlDocument[]; extendsHistory: boolean } {
  const isKnown = (document: TqlDocument, number: number): boolean =>
    sameDocument(document, known[number]) ||
    (written.length !== known.length && number < known.length - 1 && known.some((old) => sameDocument(document, old)));
  const fresh = written.filter((document, number) => !isKnown(document, number));
  // An older document may have been edited in place, or the newer ones cut off. The file's last is the newest.
  const last = written.at(-1);
  if (last && !sameDocument(last, fresh.at(-1) ?? known.at(-1))) fresh.push(last);
  const extendsHistory = known.every((document, number) => sameDocument(document, written[number]));
  if (!extendsHistory && fresh.length === 1 && sameDocument(fresh[0], known.at(-1))) fresh.pop();
  return { fresh, extendsHistory };
}

/** The one working file of a conversation, which holds every document. */
export class ConversationFile implements WorkingFiles {
  readonly found: WorkingFiles['found'];
  private readonly file: WorkingFile;
  /** The commit whose whole conversation the file holds, if there is one. */
  private commitInFile: Oid | undefined;

  constructor(private readonly edit: TraceEdit) {
    this.file = new WorkingFile(edit.workspace, edit.state, 'main');
    this.commitInFile = this.file.base;
    this.found = { main: this.file.base };
  }

  async capture({ message, asIs, keepsFields }: CaptureOptions): Promise<void> {
    const { edit, file } = this;
    const dropsFields = asIs === true && !keepsFields;
    // A file that lacks only those fields counts as unedited once `status` has seen it.
    if (!file.mayBeEdited && !(dropsFields && file.exists)) return;
    const decoding = warningsOf(edit.workspace, file.name);
    const content = await file.read((path) => readConversation(path, file.name, decoding));
    const base = file.base ?? edit.head;
    const known = base ? readDocuments(edit.draft, edit.history.documents(base)) : [];
    const written = respelled(this.withDroppedFields(content, known, dropsFields), known, decoding);
    const { fresh, extendsHistory } = freshDocuments(written, known);
    const origin = base && !asIs && !extendsHistory ? this.staleOrigin(base, known, content) : undefined;
    if (origin) return this.mergeStale(origin, written, message);

    const isCurrent = base === edit.head;
    let before = base ? edit.snapshotAt(base) : undefined;
    for (const document of fresh) {
      const after = await this.snapshotOf(document, before);
      await edit.recordEdit(before, after, message, true);
      before = after;
    }
    if (fresh.length > 0) {
      this.found.main = edit.head;
      edit.pasts.main = asIs ? undefined : afterOrdinarySave(edit.pasts.main);
    }
    const isSpelledAsStored = written.every((document, number) => sameDocument(document, content.written[number]));
    const mayStay = extendsHistory && isCurrent && isSpelledAsStored && !fresh.some(hasPipe);
    this.commitInFile = mayStay ? edit.head : undefined;
  }

  discard(): string[] {
    if (!this.file.mayBeEdited) return [];
    this.commitInFile = undefined;
    return [this.file.name];
  }

  updates(_final: unknown, restoresMissing: boolean): FileUpdate[] {
    const { head, history, draft } = this.edit;
    if (!head || (this.commitInFile === head && (this.file.exists || !restoresMissing))) return [this.file.update()];
    const text = writeConversation(readDocuments(draft, history.documents(head)));
    checkFitsInMemory(Buffer.byteLength(text), 'the conversation file');
    return [this.file.update([text])];
  }

  private withDroppedFields(content: Content, known: TqlDocument[], dropsFields: boolean): TqlDocument[] {
    const { edit, file } = this;
    const { documents, isMended } = beforeToolRewrite({ ...content, known }, edit.workspace.authorName);
    if (!isMended) return documents;
    const tell = (level: Notice['level'], outcome: string): void =>
      edit.tellAfterwards(level, file.name, () => `the tql tool dropped the fields that it does not know, ${outcome}`);
    if (dropsFields) {
      tell('warning', 'and --as-is records the newest document without them; the older ones keep theirs');
      return [...documents.slice(0, -1), ...content.written.slice(-1)];
    }
    const remedy = `to be without them, remove them and run ${asIsCommand(edit.workspace, file.name)}`;
    tell('info', `and they ${edit.isDryRun ? 'would be' : 'were'} put back; ${remedy}`);
    return documents;
  }

  private async snapshotOf(document: TqlDocument, before: Snapshot | undefined): Promise<Snapshot> {
    const { stored } = await buildFromFacet(tableTarget(this.edit, before?.stored, document), document.table);
    return withCarriedConflicts(before, stored, notesOf(document));
  }

  private staleOrigin(base: Oid, known: TqlDocument[], content: Content): Oid | undefined {
    const { history } = this.edit;
    // With nobody credited, since a confirmation of our making would pass for one that the save has kept.
    const written = respelled(beforeToolRewrite({ ...content, known }).documents, known, QUIETLY);
    const commits = history.documents(base);
    const last = versionOf(itemAt(written, written.length - 1));
    return findStaleOrigin(this.edit, this.file, last, function* (save, earlier) {
      if (save.saved === last) {
        const then = new Set(history.documents(earlier));
        const wasThere = (_: unknown, number: number): boolean => then.has(itemAt(commits, number));
        const newer = known.filter((document, number) => !wasThere(document, number));
        yield* documentFates(known.filter(wasThere), newer, written);
      }
      yield* tableFates(save);
      yield* notesFates(save.earlier.notes, save.current.notes, save.saved.notes);
    });
  }

  private async mergeStale(origin: Oid, written: TqlDocument[], message: string | undefined): Promise<void> {
    const { edit } = this;
    let saved = origin;
    for (const document of freshDocuments(written, readDocuments(edit.draft, edit.history.documents(origin))).fresh)
      saved = await edit.recordAside(saved, await this.snapshotOf(document, edit.snapshotAt(saved)));
    await mergeStaleSave(edit, { origin, saved, files: [['main', FACETS]] }, message);
    this.found.main = saved;
    this.commitInFile = undefined;
  }
}
