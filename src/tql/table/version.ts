import type { Notes, TqlDocument } from '../model/facets.ts';
import { type Table, tableOf } from './table.ts';

/** A document whose table is read on demand. */
export interface Version {
  table: Table;
  notes: Notes;
  /** Whether the key that `@structure` marks was named with `--key`. */
  isKeyDeclared?: boolean;
}

export function versionOf(document: TqlDocument): Version {
  return { table: tableOf(document.table), notes: document };
}
