import { unique } from '../collections.ts';
import { IMPORT_PREFIX, isConfirmed } from '../model/authorship.ts';
import { cell, cellsOf, type Row, rowOf } from '../model/facets.ts';
import { enumValues, formatParts, isTypeUnstated, readingOf, stated } from '../model/structure.ts';
import { cellsFor, type Statement } from './import-row.ts';
import type { PassOver } from './resource.ts';

const CLAIMS = ['nullAllowed', 'dataType', 'minValue', 'maxValue', 'format', 'key'];

/** Each choice that a format makes, or undefined where it makes none. */
function choicesIn(row: Row, isMarkMeant: boolean): (string | undefined)[] {
  const { kind, order, count, flags, isMarkOpen, mark } = readingOf(row);
  const [pattern] = formatParts(row);
  const hasDates = kind === 'date' && pattern !== undefined && !/ or |^inconsistent/.test(pattern);
  const hasMark = !isMarkOpen && (isMarkMeant || formatParts(row).includes(`decimal ${mark}`));
  return [
    hasDates ? (order ?? count ?? 'unordered') : undefined,
    hasMark ? mark : undefined,
    JSON.stringify(flags),
    enumValues(row).sort().join('|') || undefined,
  ];
}

/** A person who confirms numbers with no mark confirms the point. A file that names no mark does not. */
function readsOtherwise(row: Row, wanted: Row): boolean {
  const offered = choicesIn(wanted, true);
  const isMarkMeant = isConfirmed(row) && !cell(row, 'source').startsWith(IMPORT_PREFIX);
  return choicesIn(row, isMarkMeant).some((choice, at) => choice !== undefined && choice !== offered[at]);
}

export interface JoinedRow {
  row: Row;
  /** The same row with the file's cells, where some are disputed. */
  rival?: Row;
}

/**
 * Adds a statement to someone else's row, which stays theirs. What they left blank is filled in. What an unconfirmed row
 * only carried over from `inferred` gives way, and must not become confirmed with the rest.
 */
export function joinRow(current: Row, inferred: Row, statement: Statement, key: string, passOver: PassOver): JoinedRow {
  const isTheirs = (name: string): boolean =>
    stated(current, name) !== '' &&
    !(name === 'dataType' && isTypeUnstated(current)) &&
    (isConfirmed(current) || cell(current, name) !== cell(inferred, name));
  const missing = unique([...readingOf(current).missing, ...(statement.missing ?? [])]);
  const keepsEnum =
    isTheirs('format') &&
    cell(current, 'dataType') === 'enum' &&
    !statement.mark &&
    !statement.dates &&
    !statement.flags;
  const values = statement.values ?? (keepsEnum ? enumValues(current) : undefined);
  const wanted: Row = { ...cellsFor({ ...statement, missing, values }, current, passOver), key };
  const differs = (name: string): boolean =>
    name === 'format' ? readsOtherwise(current, wanted) : ![cell(current, name), ''].includes(cell(wanted, name));
  const disputed = CLAIMS.filter((name) => isTheirs(name) && differs(name));
  // A format is written for one type, so neither changes without the other.
  if (disputed.includes('dataType') || disputed.includes('format')) disputed.push('dataType', 'format');
  const taken = CLAIMS.filter((name) => !disputed.includes(name) && !(isTheirs(name) && cell(wanted, name) === ''));
  const cells = (names: string[]): Row => rowOf(names, cellsOf(wanted, names));
  const row = { ...current, ...cells(taken), ...(statement.dataType && { unstated: '' }), user_confirmed: 'true' };
  return { row, rival: disputed.length > 0 ? { ...row, ...cells(disputed) } : undefined };
}
