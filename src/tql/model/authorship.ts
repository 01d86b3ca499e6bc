import { causeOf } from './cause.ts';
import { cell, isTrue, type Notes, type Row, sameFacet, sameRow } from './facets.ts';
import { labelledRows, withFacet } from './rows.ts';

export const INFERRED = 'inferred';
export const MEMORY_PREFIX = 'memory:';
export const MODEL_PREFIX = 'model:';
export const IMPORT_PREFIX = 'import:';

/** `@tasks` has a source only in rows that came from memory. */
export const SOURCED_FACETS = ['meaning', 'structure', 'ambiguity', 'tasks'] as const;

export function isInferred(row: Row | undefined): boolean {
  return cell(row, 'source') === INFERRED;
}

export function isRecalled(row: Row | undefined): boolean {
  return cell(row, 'source').startsWith(MEMORY_PREFIX);
}

export function isConfirmed(row: Row | undefined): boolean {
  return isTrue(cell(row, 'user_confirmed'));
}

/** Whether a row was recalled, and nobody has confirmed it since. */
export function followsOrigin(row: Row | undefined): boolean {
  return isRecalled(row) && !isConfirmed(row);
}

/** Whether a row is the unconfirmed work of inference, memory or a language model, and so yields to a person's. */
export function isProvisional(row: Row | undefined): boolean {
  return !isConfirmed(row) && (isInferred(row) || isRecalled(row) || cell(row, 'source').startsWith(MODEL_PREFIX));
}

/** A question that was reworded keeps its cause, even if its row had none written and was known by its words alone. */
function keepCauses(before: Notes, after: Notes): Notes {
  if (sameFacet(before.intent, after.intent)) return after;
  const present = labelledRows('intent', after.intent);
  const gone = [...labelledRows('intent', before.intent)].flatMap(([label, row]) => (present.has(label) ? [] : [row]));
  const rows = after.intent.rows.map((row) => {
    const old = gone.find((other) => ['query_trigger', 'options'].every((at) => cell(other, at) === cell(row, at)));
    return old && !causeOf(row) ? { ...row, cause: causeOf(old) } : row;
  });
  return withFacet(after, 'intent', rows);
}

/** Makes each row that differs from `before` the author's, unless the edit itself names a source. */
export function attributeEdits(before: Notes, after: Notes, author: string): Notes {
  let notes = keepCauses(before, after);
  for (const name of SOURCED_FACETS) {
    if (sameFacet(before[name], after[name])) continue;
    const earlier = labelledRows(name, before[name]);
    const rows = [...labelledRows(name, after[name])].map(([label, row]) => {
      const old = earlier.get(label);
      const namesSource = cell(row, 'source') !== '' && cell(row, 'source') !== cell(old, 'source');
      const isUnsourced = name === 'tasks' && cell(old, 'source') === '';
      return sameRow(old, row) || namesSource || isUnsourced ? row : { ...row, source: author };
    });
    notes = withFacet(notes, name, rows);
  }
  return notes;
}

/** A person who writes a definition stands behind it, unless the same edit says otherwise. */
function confirmWrittenDefinitions(before: Notes, after: Notes): Notes {
  const earlier = labelledRows('meaning', before.meaning);
  const rows = [...labelledRows('meaning', after.meaning)].map(([label, row]) => {
    const changed = (column: string): boolean => cell(row, column) !== cell(earlier.get(label), column);
    const saysOtherwise = after.meaning.columns.includes('user_confirmed') && changed('user_confirmed');
    if (!changed('definition') || saysOtherwise || isProvisional(row)) return row;
    return { ...row, user_confirmed: cell(row, 'definition') === '' ? '' : 'true' };
  });
  return withFacet(after, 'meaning', rows);
}

/** The notes as they are recorded once `author` has edited them by hand. */
export function editedBy(before: Notes, after: Notes, author: string): Notes {
  return confirmWrittenDefinitions(before, attributeEdits(before, after, author));
}

/** The parts of `Name <email>`. */
export function splitAuthor(author: string): { name: string; email: string } {
  const [name = '', email = ''] = author.split('<').map((part) => part.replace(/[>\p{Cc}]/gu, '').trim());
  return { name: name || email || 'unknown', email };
}
