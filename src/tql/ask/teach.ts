import { findPeriods } from '../english/periods.ts';
import { parseFormula } from '../formula/parse.ts';
import { senseOf } from '../formula/sense.ts';
import { WORD_MEANING } from '../model/cause.ts';
import { cell, type Notes } from '../model/facets.ts';
import { readQuestions } from '../model/question.ts';
import { enumValues } from '../model/structure.ts';
import { phraseKey } from '../model/terms.ts';
import { withoutQuestions } from '../questions/raise.ts';
import type { Version } from '../table/version.ts';
import { quoteText } from '../wording.ts';
import { answerWays } from './ask.ts';
import { rowsWhere } from './select.ts';

/** Refuses a meaning that cannot be computed on a table. Gives the doubts of a condition, such as a text that no cell holds. */
export function checkMeaning(version: Version, meaning: string, systemZone: string): string[] {
  const { columns } = version.table;
  const { kind } = senseOf(meaning, columns);
  const doubts: string[] = [];
  if (kind === 'condition') {
    let rows = 0;
    for (const _ of rowsWhere(version, meaning, systemZone, (doubt) => doubts.push(doubt))) rows++;
    return rows === 0 && doubts.length === 0 ? ['no row meets this condition'] : doubts;
  }
  const source = kind === 'formula' ? meaning : `COUNT(${meaning})`;
  const value = { source, formula: parseFormula(source, columns), terms: [], doubts };
  answerWays(version, [{ value, taken: new Map() }], { question: '' }, { systemZone });
  return [];
}

/** What a phrase would mean in a question if it were no term, and now does not. */
export function hiddenBy(phrase: string, { table, notes }: Version): string[] {
  const isPhrase = (text: string): boolean => phraseKey(text) === phraseKey(phrase);
  const values = notes.structure.rows.flatMap((row) =>
    enumValues(row)
      .filter(isPhrase)
      .map((value) => `the value ${quoteText(value)} of ${cell(row, 'column')}`),
  );
  const isPeriod = findPeriods(phrase).some(({ text }) => isPhrase(text));
  return [
    ...table.columns.filter(isPhrase).map((name) => `the column ${name}`),
    ...values,
    ...(isPeriod ? ['the period'] : []),
  ];
}

/** A term that is set or removed takes the place of the question on its phrase, open or answered. */
export function withoutWordQuestion(notes: Notes, phrase: string): Notes {
  const asked = readQuestions(notes).filter(
    ({ cause, trigger }) => cause === WORD_MEANING && phraseKey(trigger) === phraseKey(phrase),
  );
  return withoutQuestions(notes, asked);
}
