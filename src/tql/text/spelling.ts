import { groupBy } from '../collections.ts';
import { isProvisional } from '../model/authorship.ts';
import { contextKeys } from '../model/context.ts';
import {
  cell,
  cellsOf,
  type Facet,
  NOTE_FACETS,
  type NoteFacetName,
  type Notes,
  type Row,
  rowOf,
  sameFacet,
  sameRow,
  standardColumns,
} from '../model/facets.ts';
import { normalise } from '../wording.ts';

// People write `Definition` for `definition`, and `Amount` for the column ` amount`. Such a name takes the spelling of
// the one name that it fits. Whatever is spelled exactly, fits nothing, fits two, or was stored so before, stays.

/** Notes with their names matched, and what could not be decided. */
export interface Respelled<T> {
  notes: T;
  doubts: string[];
}

/** The names that a cell may stand for. */
interface Vocabulary {
  field: string;
  names: readonly string[];
  fold(name: string): string;
}

const foldColumn = (name: string): string => name.normalize().trim().toLowerCase();
const foldKey = (key: string): string => foldColumn(key).replace(/[- ]/g, '_');
const either = (names: readonly string[]): string => names.map((name) => `"${name}"`).join(' or ');

function matchFields(name: NoteFacetName, facet: Facet, doubts: string[]): Facet {
  const alike = groupBy(facet.columns, normalise);
  const renames = new Map<string, string>();
  for (const field of standardColumns(name)) {
    const written = alike.get(normalise(field));
    if (!written || written.includes(field)) continue;
    if (written.length === 1) renames.set(written[0], field);
    else doubts.push(`in @${name}, ${either(written)} could be the field ${field}, so neither is; spell one so`);
  }
  const columns = facet.columns.map((column) => renames.get(column) ?? column);
  return { columns, rows: facet.rows.map((row) => rowOf(columns, cellsOf(row, facet.columns))) };
}

function isBlank(row: Row, except: string): boolean {
  return Object.entries(row).every(([field, text]) => field === except || text === '');
}

/** The one name that a cell fits, if it is not spelled so already. */
function matcher(
  name: NoteFacetName,
  { names, fold }: Vocabulary,
  doubts: string[],
): (text: string) => string | undefined {
  const alike = groupBy(names, fold);
  return (text) => {
    const fitting = alike.get(fold(text));
    if (!fitting || fitting.includes(text)) return undefined;
    if (fitting.length === 1) return fitting[0];
    doubts.push(`in @${name}, "${text}" could be ${either(fitting)}, so it is neither; spell it as one of them`);
    return undefined;
  };
}

/** For a facet with one row to each name. A row that is matched takes the place of a blank or guessed one. */
function matchRows(name: NoteFacetName, facet: Facet, known: Row[], vocabulary: Vocabulary, doubts: string[]): Facet {
  const { field } = vocabulary;
  const match = matcher(name, vocabulary, doubts);
  const stored = groupBy(known, (row) => cell(row, field));
  const isStored = (row: Row): boolean => stored.get(cell(row, field))?.some((old) => sameRow(old, row)) ?? false;
  const rows: (Row | undefined)[] = [...facet.rows];
  const places = new Map(facet.rows.map((row, index) => [cell(row, field), index]));
  for (const [index, row] of facet.rows.entries()) {
    const meant = stored.has(cell(row, field)) ? undefined : match(cell(row, field));
    if (meant === undefined) continue;
    const place = places.get(meant) ?? index;
    const rival = place === index ? undefined : rows[place];
    // A guess that the user has just edited is theirs, though it still names inference as its source.
    if (rival && !(isBlank(rival, field) || (isProvisional(rival) && isStored(rival)))) {
      doubts.push(`in @${name}, "${cell(row, field)}" is not taken for "${meant}", which has a row already; keep one`);
      continue;
    }
    rows[index] = undefined;
    rows[place] = { ...row, [field]: meant };
    places.set(meant, place);
  }
  return { ...facet, rows: rows.filter((row) => row !== undefined) };
}

/** A trigger that is stored already stays, since it ties a question to its ambiguity and is part of its id. */
function matchTriggers(
  name: NoteFacetName,
  facet: Facet,
  known: Notes,
  vocabulary: Vocabulary,
  doubts: string[],
): Facet {
  const { field } = vocabulary;
  const match = matcher(name, vocabulary, doubts);
  const stored = new Set([...known.ambiguity.rows, ...known.intent.rows].map((row) => cell(row, field)));
  const rows = facet.rows.map((row) => {
    const meant = stored.has(cell(row, field)) ? undefined : match(cell(row, field));
    return meant === undefined ? row : { ...row, [field]: meant };
  });
  return { ...facet, rows };
}

/** Matches the fields, `@context` keys and column names in what a person has written since the notes were `known`. */
export function respell<T extends Partial<Notes>>(written: T, known: Notes, columns: readonly string[]): Respelled<T> {
  const doubts: string[] = [];
  const ofColumns = (field: string): Vocabulary => ({ field, names: columns, fold: foldColumn });
  const matchNames = (name: NoteFacetName, facet: Facet): Facet => {
    if (name === 'meaning' || name === 'structure')
      return matchRows(name, facet, known[name].rows, ofColumns('column'), doubts);
    if (name === 'ambiguity' || name === 'intent')
      return matchTriggers(name, facet, known, ofColumns('query_trigger'), doubts);
    if (name === 'context')
      return matchRows(
        name,
        facet,
        known.context.rows,
        { field: 'key', names: contextKeys(columns), fold: foldKey },
        doubts,
      );
    return facet;
  };
  const edited = NOTE_FACETS.flatMap((name) => {
    const facet = written[name];
    return facet && !sameFacet(facet, known[name]) ? [[name, matchNames(name, matchFields(name, facet, doubts))]] : [];
  });
  return { notes: { ...written, ...Object.fromEntries(edited) }, doubts };
}
