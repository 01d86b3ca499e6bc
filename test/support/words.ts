import { askQuestion } from '../../src/tql/ask/ask.ts';
import { readQuestions } from '../../src/tql/model/question.ts';
import { answerQuestion } from '../../src/tql/questions/answer.ts';
import { versionOf } from '../../src/tql/table/version.ts';
import { documentOf } from './tables.ts';

/** Revenue doubles from row to row, so a sum of it tells which rows were taken. */
export const ORDERS = documentOf(`order_id,day,customer_id,region,status,product,revenue_usd,units,is_gift,rep
1,2023-03-05,C1,North,paid,Red Widget,1,1,no,Will
2,2023-10-09,C2,South,paid,Blue Widget,2,4,yes,May
3,2024-03-04,C1,North East,open,Gadget,4,2,no,May
4,2024-08-20,C3,North,refunded,Gadget,8,8,no,Will
5,2024-10-01,C2,South,,Red Widget,16,0,yes,May
6,2024-11-04,C1,North,paid,Gadget,32,3,no,Will
`);

/** Asks in words on Tuesday 5 November 2024. `after` is the document with the questions that this raised. */
export function inWords(document, question, { trace = 'orders.csv', now = '2024-11-05T23:00:00Z', ...inquiry } = {}) {
  const circumstances = { now: new Date(now), systemZone: 'UTC', origin: 'user', trace };
  const { result, notes } = askQuestion(versionOf(document), { question, ...inquiry }, circumstances);
  return {
    ...result,
    after: { ...document, ...notes },
    values: result.answers.map(({ value, rows }) => rows ?? value),
    formulas: result.answers.map(({ formula }) => formula),
  };
}

/** The document once a team has answered the question that a result ranks first. */
export function settle({ after, nextQuestion }, option, author = 'finance') {
  const question = readQuestions(after).find(({ id }) => id === nextQuestion.id);
  return { ...after, ...answerQuestion(after, question, option, author) };
}
