import { cell, type Row } from './facets.ts';

// A cause is why a question is asked: `<type>.<name>`, then after a colon the values that it is about, if any, as in
// `sentinel.outlier: -999`. It is the question's identity, so the wording is free to change.

/**
 * Frozen. Format 1 told questions apart by this wording, and their ids are still made from it, so that stored answers
 * hold and every release agrees on an id. `{}` stands for the values. A new cause needs no entry.
 */
const FIRST_WORDING = new Map([
  ['category_variants.spellings', 'Are {} spellings of one category?'],
  ['conflicting_definitions.related', 'Related traces disagree. Which definition holds here?'],
  ['cumulative.running', 'Is each value a running total, or an amount of its own?'],
  ['currency.label', 'Only a label in the rows names a currency. Does it apply to these columns?'],
  ['currency.mixed', 'The amounts are in several currencies. Which rows belong in a total?'],
  ['currency.unstated', 'Which currency are these amounts in?'],
  ['date_order.contradicted', 'The data no longer fits the declared order of day and month. Which is right?'],
  ['date_order.inconsistent', 'The order of day and month is inconsistent. Which is right?'],
  ['date_order.open', 'Does the day or the month come first?'],
  ['identifier_as_number.label', 'Are these numbers identifiers, or quantities?'],
  ['number_format.contradicted', 'The data no longer fits the declared decimal mark. Which is right?'],
  ['number_format.inconsistent', 'Both decimal marks occur. Which is right?'],
  ['number_format.open', 'Is the decimal mark a point or a comma?'],
  ['percent_or_fraction.share', 'Are these percentages, or fractions of one?'],
  ['percent_or_fraction.sign', 'Should a value with a percent sign count as percentage points, or as a fraction?'],
  ['scope.time_column', 'Which column says when a row happened?'],
  ['sentinel.outlier', 'Does {} mean that a value is missing?'],
  ['sentinel.symbol', 'Does {} mean that a value is missing, or that it is zero?'],
  ['temporal_perspective.asker', 'Which time zone defines "{}"?'],
  ['temporal_perspective.column', 'Which time zone are these times in?'],
  ['total_row.footer', 'Are the last rows a footer, rather than data?'],
  ['total_row.label', 'Are the rows labelled {} totals of other rows?'],
  ['unit_scale.stated', 'The values seem to be in {}. Use them as written, or multiply them out?'],
]);

/** The cause of a question on what a phrase stands for. Its answer becomes a term. */
export const WORD_MEANING = 'scope.word';
export const FISCAL_START = 'scope.fiscal_start';

const ABOUT = ': ';

export function causeAbout(code: string, values: string): string {
  return code + ABOUT + values;
}

/** A cause without the values that it is about. */
export function causeCode(cause: string): string {
  return cause.split(ABOUT, 1)[0] ?? '';
}

export function causeType(cause: string): string {
  return cause.split('.', 1)[0] ?? '';
}

/** Whether a question is about a change from an earlier table, which the table in hand cannot show. */
export function isDrift(cause: string): boolean {
  return causeCode(cause).endsWith('.drift');
}

/** The cause that format 1 put in these words. Blank for any other text, such as a person's own question. */
export function causeOfWording(question: string): string {
  for (const [code, wording] of FIRST_WORDING) {
    if (question === wording) return code;
    const [before = '', after] = wording.split('{}');
    if (after && question.length > wording.length - 2 && question.startsWith(before) && question.endsWith(after))
      return causeAbout(code, question.slice(before.length, -after.length));
  }
  return '';
}

export function causeOf(intent: Row): string {
  return cell(intent, 'cause') || causeOfWording(cell(intent, 'clarifying_question'));
}

/** The text from which the id of a question with this cause is made. */
export function identityOfCause(cause: string): string {
  const code = causeCode(cause);
  return FIRST_WORDING.get(code)?.replace('{}', () => cause.slice(code.length + ABOUT.length)) ?? cause;
}

/** What tells a row of `@intent` from the others with its trigger: its cause, or its wording if it has none. */
export function questionIdentity(intent: Row): string {
  return identityOfCause(cell(intent, 'cause')) || cell(intent, 'clarifying_question');
}
