import { sum } from '../../tql/collections.ts';
import { TqlError } from '../../tql/errors.ts';
import { LIMITS, MB } from '../../tql/limits.ts';
import type { Conflict, VersionAndConflicts } from '../../tql/merge/conflict.ts';
import {
  emptyNotes,
  type Facet,
  mapNotes,
  NOTE_FACETS,
  type NoteFacetName,
  type Notes,
  notesOf,
  type TqlDocument,
} from '../../tql/model/facets.ts';
import { type Table, tableOf } from '../../tql/table/table.ts';
import { readTql } from '../../tql/text/read.ts';
import { writeStoredFacet } from '../../tql/text/write-notes.ts';
import type { Draft } from '../git/draft.ts';
import {
  damaged,
  FILE_MODE,
  FOLDER_MODE,
  type ObjectReader,
  type Oid,
  readBody,
  readTree,
  type TreeEntry,
} from '../git/object.ts';
import { formatManifest, parseManifest } from '../table/manifest.ts';
import { StoredTable } from '../table/stored.ts';
import { formatConflicts, parseConflicts } from './conflicts-file.ts';
import { documentOf } from './stand-ins.ts';

/** One document as the store holds it. Its table is opened only when it is used. */
export class Snapshot implements VersionAndConflicts {
  constructor(
    readonly stored: StoredTable,
    readonly notes: Notes,
    readonly conflicts: Conflict[],
  ) {}

  get table(): Table {
    return this.stored.table;
  }

  get columns(): string[] {
    return this.stored.manifest.columns;
  }

  get isKeyDeclared(): boolean {
    return this.stored.manifest.options.key !== undefined;
  }

  withoutConflicts(isSettled: (conflict: Conflict) => boolean): Snapshot {
    return new Snapshot(
      this.stored,
      this.notes,
      this.conflicts.filter((conflict) => !isSettled(conflict)),
    );
  }

  /** The whole document in memory. */
  toDocument(): TqlDocument {
    checkFitsInMemory(this.stored.manifest.bytes, 'the table');
    return { table: this.table.toFacet(), ...notesOf(this.notes) };
  }
}

/** The base of two histories that share no commit. */
export function emptyVersion(): VersionAndConflicts {
  return { table: tableOf({ columns: [], rows: [] }), notes: emptyNotes(), conflicts: [] };
}

export function checkFitsInMemory(bytes: number, what: string): void {
  if (bytes <= LIMITS.inMemoryBytes) return;
  throw new TqlError(
    'too_large',
    `${what} takes ${Math.ceil(bytes / MB)} MB, and this form must fit in memory, where the limit is ${LIMITS.inMemoryBytes / MB} MB`,
    'keep a large table as a CSV file: `export --format csv`, `get <trace>@table --where …` and `diff` stream it',
  );
}

function entryOf(entries: TreeEntry[], name: string): Oid {
  const entry = entries.find((candidate) => candidate.name === name);
  if (!entry) throw damaged(`the document has no ${name}`);
  return entry.oid;
}

export function readStoredFacet(objects: ObjectReader, blob: Oid, name: NoteFacetName): Facet {
  try {
    const [document] = readTql(readBody(objects, blob, 'blob').toString());
    if (document?.[name]) return document[name];
  } catch (error) {
    if (!(error instanceof TqlError) || error.code === 'damaged') throw error;
  }
  throw damaged(`notes/${name}.tql is malformed`);
}

function readConflicts(objects: ObjectReader, entries: TreeEntry[]): Conflict[] {
  const blob = entries.find(({ name }) => name === 'conflicts.json')?.oid;
  return blob ? parseConflicts(readBody(objects, blob, 'blob').toString()) : [];
}

interface Parts {
  manifest: Oid;
  table: Oid;
  facet(name: NoteFacetName): Oid;
}

/** The ids of a commit's parts, for walks through history that need only one of them. */
export function partsOf(objects: ObjectReader, commit: Oid): Parts {
  const entries = readTree(objects, documentOf(objects, commit).tree);
  return {
    manifest: entryOf(entries, 'manifest.json'),
    table: entryOf(entries, 'table'),
    facet: (name) => entryOf(readTree(objects, entryOf(entries, 'notes')), `${name}.tql`),
  };
}

export function readSnapshot(objects: ObjectReader, commit: Oid): Snapshot {
  const entries = readTree(objects, documentOf(objects, commit).tree);
  const manifest = parseManifest(readBody(objects, entryOf(entries, 'manifest.json'), 'blob').toString());
  const facets = readTree(objects, entryOf(entries, 'notes'));
  const notes = mapNotes((name) => readStoredFacet(objects, entryOf(facets, `${name}.tql`), name));
  return new Snapshot(
    new StoredTable(objects, manifest, entryOf(entries, 'table')),
    notes,
    readConflicts(objects, entries),
  );
}

export async function writeSnapshot(draft: Draft, { stored, notes, conflicts }: Snapshot): Promise<Oid> {
  const file = async (name: string, text: string): Promise<TreeEntry> => ({
    name,
    mode: FILE_MODE,
    oid: await draft.writeBlob(Buffer.from(text)),
  });
  const facets: TreeEntry[] = [];
  for (const name of NOTE_FACETS) facets.push(await file(`${name}.tql`, writeStoredFacet(name, notes[name])));
  return draft.writeTree([
    await file('manifest.json', formatManifest(stored.manifest)),
    { name: 'notes', mode: FOLDER_MODE, oid: await draft.writeTree(facets) },
    { name: 'table', mode: FOLDER_MODE, oid: stored.tree },
    ...(conflicts.length > 0 ? [await file('conflicts.json', formatConflicts(conflicts))] : []),
  ]);
}

/** Whole documents, refused before any table is read if together they would not fit in memory. */
export function readDocuments(objects: ObjectReader, commits: readonly Oid[]): TqlDocument[] {
  const snapshots = commits.map((commit) => readSnapshot(objects, commit));
  checkFitsInMemory(sum(snapshots.map(({ stored }) => stored.manifest.bytes)), 'the conversation');
  return snapshots.map((snapshot) => snapshot.toDocument());
}
