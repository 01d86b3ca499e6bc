import { CUES, GLUE } from '../english/vocabulary.ts';
import { cell, type Notes } from '../model/facets.ts';
import { enumValues } from '../model/structure.ts';
import { words } from '../wording.ts';

const MONTH =
  'january|february|march|april|(?<=\\b(?:in|of|since|until|during|before|after) )may|june|july|august|september|october|november|december';
const UNIT = 'minute|hour|day|night|weekend|week|month|quarter|year';
const TIME_WORDS = new RegExp(
  `\\b(?:${MONTH}|(?:mon|tues|wednes|thurs|fri|satur|sun)days?|(?:19|20)\\d\\d|q[1-4]|fy ?\\d+|today|yesterday|tomorrow|tonight|[ymq]td|` +
    `easter|christmas|thanksgiving|ramadan|diwali|spring|summer|autumn|winter|weekends?|weekdays?|recently|lately|fiscal|` +
    `\\d+ \\d\\d? (?:19|20)\\d\\d|(?:since|until|till|during) (?:the )?\\w+|` +
    `(?:${UNIT}) to date|(?:${UNIT})s? ago|(?:this|last|past|previous|next) (?:\\w+ )?(?:${UNIT}|morning|evening)s?)\\b`,
  'g',
);

/** The words of a question that name a time, and that do not occur in any of the texts that account for it. */
export function unreadTimeWords(question: string, accounted: readonly string[]): string[] {
  const known = accounted.map((text) => ` ${words(text).replace(/(\d+)/g, ' $1 ').replace(/ +/g, ' ')} `).join('');
  const isKnown = (said: string): boolean =>
    known.includes(` ${said.replace(/(\d+)/g, ' $1 ').replace(/ +/g, ' ').trim()} `);
  return (words(question).match(TIME_WORDS) ?? []).filter((said) => !isKnown(said));
}

/** Whether a column's name says that it holds a part of a date. */
export function namesPeriod(column: string): boolean {
  return /(^| )(year|yr|fy|quarter|month|week|weekday|day|date|period|time)( |$)/.test(words(column));
}

/** The categories and breakdowns that a question names, of columns that a formula does not use. It reads no row. */
export function unreadColumnWords(
  question: string,
  accounted: readonly string[],
  used: readonly string[],
  notes: Notes,
): string[] {
  const has = (text: string, phrase: string): boolean => ` ${words(text)} `.includes(` ${phrase} `);
  const isTelling = (phrase: string): boolean =>
    phrase.length > 2 && !GLUE.has(phrase) && !CUES.has(phrase) && !/^\d/.test(phrase);
  return notes.structure.rows.flatMap((row) => {
    const column = cell(row, 'column');
    if (used.includes(column)) return [];
    const values = enumValues(row)
      .map(words)
      .filter((value) => isTelling(value) && !used.some((name) => has(name, value)));
    const phrases = [...values, ...['by', 'per', 'for each'].map((cue) => `${cue} ${words(column)}`)];
    return phrases.filter((phrase) => has(question, phrase) && !accounted.some((text) => has(text, phrase)));
  });
}
