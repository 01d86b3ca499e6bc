import * as tql from '../../src/index.ts';

export const ORDERS =
  'id;day;shop;n\n1;25.01.2025;A;1.200,50\n2;26.01.2025;B;-999\n3;27.01.2025;A;10,25\n4;28.01.2025;B;4\n';
export const SHOPS = 'shop,town\nA,Bern\nB,Oslo\n';

/** The result of a query, with each answer's rows as one text, such as `Bern 5; Oslo NULL`. */
export async function queried(box, query, options = {}) {
  const result = await tql.sql(box.workspace, { query, ...options });
  const spelled = ({ rows }) => rows.map((row) => row.map((cell) => cell ?? 'NULL').join(' ')).join('; ');
  return { ...result, texts: result.answers.map(spelled) };
}

export const textsOf = async (...args) => (await queried(...args)).texts;

/** Answers a trace's first open question of a type. */
export async function settle(box, trace, type, option) {
  const { id } = (await tql.questions(box.workspace, { trace })).find((question) => question.type === type);
  await tql.answer(box.workspace, { trace, id, option });
}
