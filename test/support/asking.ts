import { askQuestion } from '../../src/tql/ask/ask.ts';
import { readQuestions } from '../../src/tql/model/question.ts';
import { answerQuestion } from '../../src/tql/questions/answer.ts';
import { versionOf } from '../../src/tql/table/version.ts';
import { documentOf } from './tables.ts';

/** A table with an id, these columns, and `n`, whose rows are worth 1, 10, 100 and so on. A sum of it spells out the rows. */
export function weighted(columns) {
  const names = Object.keys(columns);
  const rows = columns[names[0]].map((_, row) => [`r${row}`, ...names.map((name) => columns[name][row]), 10 ** row]);
  const records = [['id', ...names, 'n'], ...rows];
  return documentOf(records.map((cells) => `${cells.map((text) => `"${text}"`).join('\t')}\n`).join(''));
}

/** The result of a formula, with the values of its answers beside it. */
export function asked(document, formula, { now = '2025-05-14T18:00:00Z', ...inquiry } = {}) {
  const circumstances = { now: new Date(now), systemZone: 'UTC', origin: 'user' };
  const { result } = askQuestion(versionOf(document), { question: 'q', formula, ...inquiry }, circumstances);
  return { ...result, values: result.answers.map(({ value }) => value) };
}

/** The document after a team has answered its first question of a type. */
export function answered(document, type, option, author = 'finance') {
  const question = readQuestions(document).find((each) => each.type === type);
  return { ...document, ...answerQuestion(document, question, option, author) };
}
