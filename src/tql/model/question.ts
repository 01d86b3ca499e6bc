import { groupBy } from '../collections.ts';
import { shortId } from '../hash.ts';
import { causeOf, causeType, questionIdentity } from './cause.ts';
import { cell, type Notes, type Row } from './facets.ts';
import { parseList } from './list.ts';

export const DISMISSED = 'dismissed';
export const OVERLAPPING_TOTALS = 'total_row.overlap';
export const HIDDEN_ROWS = 'hidden_rows';
export const REPEATED_FIGURE = 'duplicate_rows.figure';

/** A clarifying question: a row of `@intent`, with what `@ambiguity` says of it. */
export interface Question {
  id: string;
  type: string;
  /** Why it is asked, such as `date_order.open`. Blank for a person's own question. */
  cause: string;
  /** The first of `columns`; null where the trigger is a phrase. */
  column: string | null;
  columns: string[];
  trigger: string;
  question: string;
  options: string[];
  evidence: string;
  /** Blank while the question is open. */
  response: string;
}

/** A question with the rows that it was read from. */
export interface QuestionEntry extends Question {
  intent: Row;
  ambiguity: Row | undefined;
}

/** Words by which a question that has no cause is told from the others that have the same trigger. */
const CUES = new Map<string, RegExp>([
  ['temporal_perspective', /time ?zone/i],
  ['unit_scale', /thousands|[mb]illions|trillions|cents|\bunits?\b|scale/i],
  ['date_order', /\bday\b.*\bmonth\b|\bmonth\b.*\bday\b/i],
  ['number_format', /decimal/i],
  ['sentinel', /missing/i],
  ['percent_or_fraction', /percent/i],
  ['currency', /currenc/i],
  ['identifier_as_number', /identifier/i],
  ['category_variants', /spelling/i],
  ['total_row', /\btotals? of\b|footer/i],
  ['cumulative', /running total/i],
  ['conflicting_definitions', /definition/i],
]);

/** The columns that a trigger names, or none if it is a phrase such as `yesterday`. */
export function triggerColumns(trigger: string, columns: ReadonlySet<string>): string[] {
  if (columns.has(trigger)) return [trigger];
  return parseList(trigger).filter((name) => columns.has(name));
}

export function describedColumns(notes: Notes): string[] {
  return [...new Set([...notes.meaning.rows, ...notes.structure.rows].map((row) => cell(row, 'column')))];
}

export function readQuestions(notes: Notes, columns: readonly string[] = describedColumns(notes)): QuestionEntry[] {
  const known = new Set(columns);
  const byTrigger = (row: Row): string => cell(row, 'query_trigger');
  const ambiguities = groupBy(notes.ambiguity.rows, byTrigger);
  const intents = groupBy(notes.intent.rows, byTrigger);
  return notes.intent.rows.map((intent) => {
    const trigger = byTrigger(intent);
    const question = cell(intent, 'clarifying_question');
    const candidates: Row[] = ambiguities.get(trigger) ?? [];
    const cause = causeOf(intent);
    const isOfType = (type: string): boolean => (cause ? type === causeType(cause) : !!CUES.get(type)?.test(question));
    const cued = candidates.find((row) => isOfType(cell(row, 'ambiguity_type')));
    const ambiguity = cued ?? candidates[intents.get(trigger)?.indexOf(intent) ?? 0] ?? candidates.at(-1);
    const about = triggerColumns(trigger, known);
    return {
      id: shortId(trigger, questionIdentity(intent)),
      type: cell(ambiguity, 'ambiguity_type') || causeType(cause) || ([...CUES.keys()].find(isOfType) ?? 'scope'),
      cause,
      column: about[0] ?? null,
      columns: about,
      trigger,
      question,
      options: parseList(cell(intent, 'options')),
      evidence: cell(ambiguity, 'ambiguity_risk'),
      response: cell(intent, 'user_response').trim(),
      intent,
      ambiguity,
    };
  });
}

/** Whether a question is about which rows count, and so bears on a formula whatever its columns. */
export function isAboutRows({ type, cause }: Question): boolean {
  return type === 'total_row' || type === HIDDEN_ROWS || (type === 'duplicate_rows' && cause !== REPEATED_FIGURE);
}

export function isOpen(question: Question): boolean {
  return question.response === '';
}

export function plainQuestion({ intent: _intent, ambiguity: _ambiguity, ...question }: QuestionEntry): Question {
  return question;
}
