import { compareText } from '../collections.ts';
import { isConfirmed, isInferred } from './authorship.ts';
import { questionIdentity } from './cause.ts';
import { isRecordedContext } from './context.ts';
import { cell, cellsOf, type Notes, type Row } from './facets.ts';
import { isOpen, readQuestions } from './question.ts';
import { upsert } from './rows.ts';

// A signature is a row of `@context` such as `signed by finance at 2025-03-04T09:00:00Z | <digest of what was signed>`.
// Each has a key of its own, so two never conflict.

const KEY = /^signed by (.+) at (\d{4}-\d\d-\d\dT[\d:]+Z)$/s;
const ZONE_KEY = /^(user[-_])?timezone$/;
const READING = ['column', 'dataType', 'format', 'key'];

export interface SignatureRow {
  key: string;
  author: string;
  time: string;
  digest: string;
}

/** Each author's newest, the oldest of those first. */
export function signaturesIn({ context }: Notes): SignatureRow[] {
  const all = context.rows.flatMap((row) => {
    const [key, author, time] = KEY.exec(cell(row, 'key')) ?? [];
    return key && author && time ? { key, author, time, digest: cell(row, 'value') } : [];
  });
  const inOrder = all.sort((a, b) => compareText(a.time, b.time));
  return inOrder.filter((signature) => inOrder.findLast(({ author }) => author === signature.author) === signature);
}

export function withSignature(notes: Notes, { author, time, digest }: Omit<SignatureRow, 'key'>): Notes {
  return upsert(notes, 'context', { key: `signed by ${author} at ${time}`, value: digest });
}

/**
 * The notes that a signature accepts, as one text: definitions, answers, people's own questions, tasks, terms, how
 * people said to read a column, and their time zone. Asking, confirming and inference change none of it.
 */
export function signedNotes(notes: Notes): string {
  const list = (rows: readonly Row[], fields: string[]): string[] =>
    rows.map((row) => JSON.stringify(cellsOf(row, fields)));
  const questions = readQuestions(notes).filter((question) => !isOpen(question) || question.cause === '');
  const lists = [
    list(
      notes.meaning.rows.filter((row) => cell(row, 'definition').trim() !== ''),
      ['column', 'definition'],
    ),
    list(
      notes.structure.rows.filter((row) => !isInferred(row) || isConfirmed(row)),
      READING,
    ),
    questions.map(({ trigger, intent, response }) =>
      JSON.stringify([trigger, questionIdentity(intent), response, cell(intent, 'effects')]),
    ),
    list(notes.tasks.rows, ['name', 'description', 'formula']),
    list(
      notes.context.rows.filter((row) => ZONE_KEY.test(cell(row, 'key')) && !isRecordedContext(row, notes)),
      ['value'],
    ),
  ];
  return JSON.stringify(lists.map((rows) => rows.sort(compareText)));
}
