// Tables whose columns are called qa, qb and so on, so that a detector has only their values to go by.
import { readQuestions } from '../../src/tql/model/question.ts';
import { seeded } from './arbitraries.ts';
import { asked } from './asking.ts';
import { documentOf } from './tables.ts';

export const SEEDS = [1, 2, 3, 4, 5];

/** Draws from a seed: a whole number in a range, one near a mean, or a word that means nothing. */
export function dice(seed) {
  const random = seeded(seed * 7919);
  const between = (least, greatest) => least + random(greatest - least + 1);
  const around = (mean, spread) =>
    Math.round(mean + (spread * (between(-100, 100) + between(-100, 100) + between(-100, 100))) / 100);
  const word = () => Array.from({ length: 4 }, () => 'bdfgklmnprvz'[random(12)] + 'aeiou'[random(5)]).join('');
  const shuffled = (items) =>
    items
      .map((item) => [random(1e6), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  return { between, around, word, shuffled, words: (length) => Array.from({ length }, word) };
}

export const times = (length, make) => Array.from({ length }, (_, at) => make(at));
export const total = (values) => values.reduce((sum, value) => sum + Number(value), 0);
export const day = (offset) => new Date(Date.UTC(2023, 0, 1 + offset)).toISOString().slice(0, 10);

export function textOf(rows, names = rows[0].map((_, at) => `q${'abcdefghijklmnop'[at]}`)) {
  return [names, ...rows].map((cells) => `${cells.join(',')}\n`).join('');
}

export const tableOf = (rows, names) => documentOf(textOf(rows, names));

/** Each question as `cause on columns`. */
export const causesIn = (document) =>
  readQuestions(document).map(({ cause, columns }) => `${cause.split(':')[0]} on ${columns.join(' ')}`);

/** Every figure that a formula is given, in its answers or their rows, to nine digits. */
export function offered(document, formula) {
  const figures = asked(document, formula).answers.flatMap(
    ({ value, rows }) => rows?.map((row) => row.at(-1)) ?? value,
  );
  return figures.map(roughly);
}

export const roughly = (figure) => Number(Number(figure).toPrecision(9));
