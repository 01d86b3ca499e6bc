import { TqlError } from '../errors.ts';
import { words } from '../wording.ts';
import { isProvisional } from './authorship.ts';
import { DISTINCT_PREFIX } from './context.ts';
import { cell, isTrue, type Notes, type Row } from './facets.ts';
import { upsert, withFacet } from './rows.ts';

// A term is a row of `@tasks` such as `term:bulk orders | units >= 4`, so it merges, follows a renamed column and is
// recalled as a task is.

const PREFIX = 'term:';
const LONGEST_PHRASE = 200;

/** A phrase, and what it stands for in a question. */
export interface Term {
  phrase: string;
  /** A condition on a row, a value of a row, or a whole formula. */
  meaning: string;
  /** Who taught it, or the trace from which it was recalled. */
  source: string;
  confirmed: boolean;
  /** Whether it may go into a digest even if it quotes cells. */
  public: boolean;
}

export function isTermRow(row: Row): boolean {
  return cell(row, 'name').startsWith(PREFIX);
}

/** Whether a conflict is on a term, and so bears only on the questions that use it. */
export function isOnTerm({ facet, row }: { facet: string; row: string | null }): boolean {
  return facet === 'tasks' && row?.startsWith(PREFIX) === true;
}

export function termOf(row: Row): Term {
  return {
    phrase: cell(row, 'name').slice(PREFIX.length).trim(),
    meaning: cell(row, 'formula').trim(),
    source: cell(row, 'source'),
    confirmed: !isProvisional(row),
    public: isTrue(cell(row, 'public')),
  };
}

export function termsIn({ tasks }: Notes): Term[] {
  return tasks.rows.filter(isTermRow).map(termOf);
}

export function tasksIn({ tasks }: Notes): Row[] {
  return tasks.rows.filter((row) => !isTermRow(row));
}

/** Equal for phrases that differ in case, punctuation, or a plural's `s`. */
export function phraseKey(phrase: string): string {
  return words(phrase.toLowerCase()).replace(/(?<=\p{L}{2})(ies|(?<=ss|x|ch|sh)es|(?<![su])s)\b/gu, (ending) =>
    ending === 'ies' ? 'y' : '',
  );
}

function hasPhrase(row: Row, phrase: string): boolean {
  return isTermRow(row) && phraseKey(termOf(row).phrase) === phraseKey(phrase);
}

export function termRow({ tasks }: Notes, phrase: string): Row | undefined {
  return tasks.rows.find((row) => hasPhrase(row, phrase));
}

export function findTerm(notes: Notes, phrase: string): Term | undefined {
  const row = termRow(notes, phrase);
  return row && termOf(row);
}

/** The key in `@context` that lists the traces in which a phrase is another thing. */
export function distinctTermKey(phrase: string): string {
  return DISTINCT_PREFIX + PREFIX + phraseKey(phrase);
}

export function withoutTerm(notes: Notes, phrase: string, kept?: Row): Notes {
  const rows = notes.tasks.rows.filter((row) => row === kept || !hasPhrase(row, phrase));
  return withFacet(notes, 'tasks', rows);
}

/** Sets a term. One that is there in another spelling keeps its row, and any more that a merge brought are removed. */
export function withTerm(notes: Notes, { phrase, meaning, source, confirmed, public: isPublic }: Term): Notes {
  if (words(phrase) === '' || phrase.length > LONGEST_PHRASE)
    throw new TqlError('usage', `a term needs words, and at most ${LONGEST_PHRASE} characters`, 'try "bulk orders"');
  const present = termRow(notes, phrase);
  return upsert(withoutTerm(notes, phrase, present), 'tasks', {
    name: cell(present, 'name') || PREFIX + phrase.trim().toLowerCase().replace(/\s+/g, ' '),
    formula: meaning.trim(),
    source,
    user_confirmed: confirmed ? 'true' : '',
    public: isPublic ? 'true' : '',
  });
}
