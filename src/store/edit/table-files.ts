import { sameItems } from '../../tql/collections.ts';
import { initialNotes } from '../../tql/compose/generate.ts';
import { refuseConflictMarkers } from '../../tql/csv/damage.ts';
import { RecordScanner } from '../../tql/csv/records.ts';
import { within } from '../../tql/errors.ts';
import { type Notes, sameNotes } from '../../tql/model/facets.ts';
import { writeNotes } from '../../tql/text/write-notes.ts';
import { unknownName } from '../../tql/wording.ts';
import { Snapshot } from '../history/snapshot.ts';
import type { TableTarget } from '../table/builder.ts';
import { bytesVia } from '../table/copy.ts';
import { buildFromFile, describeLayout, type FileTable } from '../table/from-file.ts';
import { formatManifest } from '../table/manifest.ts';
import { reportWriting } from '../table/progress.ts';
import type { StoredTable } from '../table/stored.ts';
import { type FileUpdate, stillChanging, WorkingFile } from '../working/file.ts';
import { warningsOf } from '../working/text-file.ts';
import { tableTarget } from './next-snapshot.ts';
import { editedNotes, type NotesEdit, readNotesFile } from './notes-file.ts';
import { recordTableSave } from './table-save.ts';
import type { TraceEdit } from './trace-edit.ts';
import type { CaptureOptions, WorkingFiles } from './working-files.ts';

function endsMidRecord({ table, manifest }: StoredTable): boolean {
  const last = table.rowCount > 0 ? table.record(table.rowCount - 1) : '';
  const scanner = new RecordScanner(last, manifest.dialect);
  return !/[\r\n]$/.test(last) && scanner.next() && scanner.cells().length < manifest.columns.length;
}

export function checkKey(key: readonly string[] | undefined, { manifest: { columns } }: StoredTable): void {
  const stray = key?.find((name) => !columns.includes(name));
  if (stray !== undefined) throw unknownName('column', stray, columns);
}

export function tellOfLayout(
  { workspace, state }: TraceEdit,
  previous: StoredTable | undefined,
  { manifest }: StoredTable,
): void {
  if (!previous || describeLayout(previous.manifest) !== describeLayout(manifest))
    workspace.notify('info', state.name, `read as ${describeLayout(manifest)}`);
}

/** The working files of a table: the user's own file, and the notes beside it. */
export class TableFiles implements WorkingFiles {
  readonly found: WorkingFiles['found'];
  private readonly main: WorkingFile;
  private readonly notes: WorkingFile;
  /** What each file was found to hold. */
  private tableInFile: StoredTable | undefined;
  private notesInFile: Notes | undefined;
  private isGrowing = false;

  constructor(private readonly edit: TraceEdit) {
    this.main = new WorkingFile(edit.workspace, edit.state, 'main');
    this.notes = new WorkingFile(edit.workspace, edit.state, 'notes');
    this.found = { main: this.main.base, notes: this.notes.base };
  }

  async capture(options: CaptureOptions): Promise<void> {
    const { edit, main } = this;
    const { reading = {}, growing } = options;
    this.isGrowing = growing !== undefined;
    const [tableBase, notesBase] = this.bases();
    const known = notesBase?.notes ?? initialNotes();
    const previous = tableBase?.stored ?? (edit.head ? edit.snapshot.stored : undefined);
    const decoding = {
      ...warningsOf(edit.workspace, this.notes.name),
      likely: reading.encoding ?? previous?.manifest.encoding,
    };
    const written = this.notes.mayBeEdited
      ? await this.notes.read((path) => readNotesFile(path, this.notes.name, decoding))
      : {};
    const notesEdit = { known, written, key: reading.key };

    const built = await this.readTable(previous, notesEdit, options);
    const columns = (built?.stored ?? previous)?.manifest.columns ?? [];
    const { notes, doubts } = editedNotes(edit.workspace, notesEdit, columns);
    for (const doubt of doubts) decoding.warn(doubt);
    this.tableInFile = built?.stored ?? (main.exists ? previous : tableBase?.stored);
    this.notesInFile = this.notes.exists ? { ...known, ...written } : undefined;
    if (!built && notes === known) return;

    const before =
      previous && new Snapshot(previous, known, tableBase === notesBase ? (tableBase?.conflicts ?? []) : []);
    const files = { main, notes: this.notes };
    Object.assign(this.found, await recordTableSave(edit, { files, before, built, notesEdit, notes }, options));
  }

  discard(): string[] {
    const { main, notes } = this;
    const [tableBase, notesBase] = this.bases();
    this.tableInFile = main.mayBeEdited ? undefined : tableBase?.stored;
    this.notesInFile = notes.exists && !notes.mayBeEdited ? notesBase?.notes : undefined;
    return [main, notes].filter(({ mayBeEdited }) => mayBeEdited).map(({ name }) => name);
  }

  updates(final: Snapshot, restoresMissing: boolean): FileUpdate[] {
    const { tableInFile, main } = this;
    const { workspace } = this.edit;
    const blobs =
      tableInFile && main.exists
        ? bytesVia(workspace.objects, final.stored, tableInFile, main.path)
        : final.stored.bytes();
    const bytes = reportWriting(workspace, `writing ${main.name}`, final.stored, blobs);
    const writesTable = tableInFile?.tree !== final.stored.tree || (restoresMissing && !this.main.exists);
    const isCurrent = this.notesInFile ? sameNotes(this.notesInFile, final.notes) : !this.main.exists && !writesTable;
    const notes = this.notes.update(isCurrent ? undefined : [writeNotes(final.notes)]);
    // A growing file holds more than was read. It keeps its old base, so it is merged again once it is finished.
    return this.isGrowing && writesTable ? [notes] : [main.update(writesTable ? bytes : undefined), notes];
  }

  private bases(): (Snapshot | undefined)[] {
    return [this.main, this.notes].map(({ base }) => (base ? this.edit.snapshotAt(base) : undefined));
  }

  /** The table in the user's file, unless it is the previous one. */
  private async readTable(
    previous: StoredTable | undefined,
    notesEdit: NotesEdit,
    { reading = {}, whole, growing }: CaptureOptions,
  ): Promise<FileTable | undefined> {
    const { edit, main } = this;
    const { workspace, state } = edit;
    const isOverruled = Object.keys(reading).length > 0;
    if (!main.exists || !(main.mayBeEdited || isOverruled)) return undefined;
    const reader = async (path: string, length?: number): Promise<FileTable> => {
      if (length !== undefined && length < (previous?.manifest.bytes ?? 0) && !growing?.mayBeShorter)
        throw stillChanging(main.name);
      const targetFor = (stored: StoredTable | undefined): TableTarget =>
        tableTarget(
          edit,
          previous,
          editedNotes(workspace, notesEdit, stored?.manifest.columns ?? []).notes,
          reading.key,
        );
      const build = (target: TableTarget): Promise<FileTable> =>
        buildFromFile(
          target,
          path,
          reading,
          (done, total) => workspace.progress(`reading ${state.name}`, done, total),
          length,
        );
      const target = targetFor(previous);
      let table = await build(target);
      // The notes may name a new column as the key, in a spelling that could not be matched until now.
      const matched = targetFor(table.stored);
      if (!sameItems(matched.key, target.key)) table = await build(matched);
      checkKey(reading.key, table.stored);
      return table;
    };
    const built = await (growing ? main.readStart(reader) : main.read(reader));
    const { manifest, tree } = built.stored;
    if (previous?.tree === tree && (!isOverruled || formatManifest(previous.manifest) === formatManifest(manifest)))
      return undefined;
    within(main.name, () => refuseConflictMarkers(built.survey()));
    if (whole && endsMidRecord(built.stored)) throw stillChanging(main.name);
    tellOfLayout(edit, previous, built.stored);
    for (const doubt of built.doubts) workspace.notify('warning', state.name, doubt);
    return built;
  }
}
