import { detectInData, detectInNotes } from '../detect/detectors.ts';
import { isInferred } from '../model/authorship.ts';
import type { Notes } from '../model/facets.ts';
import { provenanceOf } from '../model/provenance.ts';
import { byColumn } from '../model/rows.ts';
import { inferColumns } from '../profile/column.ts';
import type { TableProfile } from '../profile/profile.ts';
import { inferKey, refreshStructure } from '../profile/structure.ts';
import { findGrain } from '../sample/grain.ts';
import { findRatios } from '../sample/relations.ts';
import { takeSample } from '../sample/sample.ts';
import type { Table } from '../table/table.ts';
import { few } from '../wording.ts';

export interface Refreshed {
  notes: Notes;
  warnings: string[];
}

/** Brings the inferred notes up to date with a table. People's rows are never changed. */
export function refreshNotes(
  notes: Notes,
  table: Table,
  profile: TableProfile,
  declaredKey: readonly string[] = [],
): Refreshed {
  const names = table.columns;
  const provenance = provenanceOf(notes);
  const columns = inferColumns(names, profile, provenance.columns);
  const isDeclared = declaredKey.length > 0 && declaredKey.every((name) => names.includes(name));
  const described = refreshStructure(notes, columns, isDeclared ? declaredKey : inferKey(columns, profile));
  const declared = new Map([...byColumn(notes.structure)].filter(([, row]) => !isInferred(row)));
  const warnings: string[] = [];
  if (isDeclared && profile.uniqueKeys.length === 0) {
    warnings.push(
      `the key ${few(declaredKey)} repeats; every row is kept, and rows that share a key are paired in order`,
    );
  } else if (declaredKey.length > 0 && !isDeclared) {
    warnings.push(`the key ${few(declaredKey)} is no longer in the table; name another with --key`);
  }
  const sample = takeSample(table, columns);
  const grain = findGrain(sample);
  const ratios = findRatios(grain.measures, sample.rows.length);
  const evidence = { columns, profile, declared, sample, grain, ratios, provenance };
  return { notes: detectInNotes(detectInData(described, evidence)), warnings };
}
