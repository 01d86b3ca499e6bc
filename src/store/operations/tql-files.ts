import fs from 'node:fs';
import { adoptDocument, type DocumentInput, type Fields } from '../../tql/compose/adopt.ts';
import { generateTqlFromConversation, parseTqlConversationFromString } from '../../tql/compose/as-text.ts';
import { documentAt, type TqlConversation } from '../../tql/compose/conversation.ts';
import { deleteRowsInMemory, insertRowsInMemory, updateRowInMemory } from '../../tql/compose/edit-rows.ts';
import { TqlError, within } from '../../tql/errors.ts';
import { FACETS, type FacetName, facetName, NOTE_FACETS, type TqlDocument } from '../../tql/model/facets.ts';
import { completeDocument, diffOrigins, readTql } from '../../tql/text/read.ts';
import { writeConversation } from '../../tql/text/write.ts';
import { writeNotes } from '../../tql/text/write-notes.ts';
import { identityOf } from '../disk/files.ts';
import { changedMeanwhile } from '../working/file.ts';
import { landingPlace } from '../working/output.ts';
import { traceNameOf } from '../working/paths.ts';
import { signature } from '../working/stamp.ts';
import { readTextFile } from '../working/text-file.ts';
import { writeWhole } from './files.ts';

/** These functions have nobody to warn, so they take no guess. */
function readCertainText(path: string): string {
  const warn = (doubt: string): never => {
    throw new TqlError('invalid_tql', doubt, 'save the file as UTF-8');
  };
  return readTextFile(path, 'invalid_tql', { warn });
}

/**
 * Reads a `.tql` file in any of its forms.
 *
 * @example
 * const newest = getLastDocument(parseTql('sales.tql'));
 */
export function parseTql(path: string): TqlConversation {
  return within(path, () => parseTqlConversationFromString(readCertainText(path)));
}

function save(path: string, text: string, check?: () => void): void {
  const isFile = identityOf(path) !== undefined;
  // A rename would replace a file that is read-only.
  if (isFile) fs.accessSync(path, fs.constants.W_OK);
  writeWhole(isFile ? landingPlace(path) : path, [text], check);
}

/**
 * Writes a conversation to a file, wholly or not at all.
 *
 * @example
 * writeTql('sales.tql', applyChangesToConversation(parseTql('sales.tql'), change));
 */
export function writeTql(path: string, conversation: TqlConversation): void {
  save(path, generateTqlFromConversation(conversation));
}

/**
 * Writes a document or a conversation to a file as indented JSON, wholly or not at all.
 *
 * @example
 * writeTqlJson('sales.json', getLastDocument(conversation));
 */
export function writeTqlJson(path: string, value: DocumentInput | TqlConversation): void {
  save(path, JSON.stringify(value, null, 2));
}

function editFile(path: string, facet: FacetName, number: number, change: (document: TqlDocument) => void): void {
  const stamp = (): string | undefined => signature(fs.statSync(path, { bigint: true }));
  const seen = stamp();
  const edited = within(path, () => {
    const text = readCertainText(path);
    const written = readTql(text);
    const documents = written.map(completeDocument);
    const document = documentAt(documents, number);
    const name = facetName(facet);
    change(document);
    const changed = adoptDocument(document);
    // A facet that a notes file leaves out stays as it is stored, so none may be added empty.
    const isNotes = traceNameOf(path) !== path && written.length === 1 && !written[0]?.table && name !== 'table';
    if (isNotes)
      return writeNotes(
        changed,
        NOTE_FACETS.filter((other) => other === name || written[0]?.[other]),
      );
    return writeConversation(documents.with(number, changed), FACETS, diffOrigins(text));
  });
  save(path, edited, () => {
    if (stamp() !== seen) throw changedMeanwhile(path);
  });
}

/**
 * Appends a row to a facet of one document in a file. That is the first, unless `documentIndex` gives another's number.
 *
 * @example
 * insertRow('sales.tql', 'context', { key: 'team', value: 'ops' });
 */
export function insertRow(path: string, facet: FacetName, fields: Fields, documentIndex = 0): void {
  insertRows(path, facet, [fields], documentIndex);
}

/**
 * Appends rows to a facet of one document in a file, by default the first.
 *
 * @example
 * insertRows('sales.tql', 'tasks', [{ name: 'total', formula: 'SUM(amount)' }], 2);
 */
export function insertRows(path: string, facet: FacetName, rows: readonly Fields[], documentIndex = 0): void {
  editFile(path, facet, documentIndex, (document) => insertRowsInMemory(document, facet, rows));
}

/**
 * Sets fields of a row of one document in a file, by default the first. `index` counts from 1.
 *
 * @example
 * updateRow('sales.tql', 'meaning', 1, { definition: 'Order number' });
 */
export function updateRow(path: string, facet: FacetName, index: number, fields: Fields, documentIndex = 0): void {
  editFile(path, facet, documentIndex, (document) => updateRowInMemory(document, facet, index, fields));
}

/**
 * Removes a row of one document in a file, by default the first. `index` counts from 1.
 *
 * @example
 * deleteRow('sales.tql', 'context', 1);
 */
export function deleteRow(path: string, facet: FacetName, index: number, documentIndex = 0): void {
  deleteRows(path, facet, [index], documentIndex);
}

/**
 * Removes rows of one document in a file, by default the first. `indices` count from 1.
 *
 * @example
 * deleteRows('sales.tql', 'context', [1, 3]);
 */
export function deleteRows(path: string, facet: FacetName, indices: readonly number[], documentIndex = 0): void {
  editFile(path, facet, documentIndex, (document) => deleteRowsInMemory(document, facet, indices));
}
