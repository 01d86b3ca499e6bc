import { TqlError } from '../errors.ts';
import { cell, type Notes, type Row } from '../model/facets.ts';
import { unknownName, words } from '../wording.ts';

const FILLER = new Set(
  'a an the of in on for to by is are was were what whats how did do we all our and per s'.split(' '),
);

/** Words that say which aggregate is wanted. They can rule a task out, but never choose one alone. */
const AGGREGATE_WORDS: [RegExp, RegExp][] = [
  [/\b(average|avg|mean)\b/, /\bAVG\b|\//i],
  [/\bmedian\b/, /\bMEDIAN\b/i],
  [/\b(max|maximum|largest|highest|biggest|longest)\b/, /\bMAX\b/i],
  [/\b(min|minimum|smallest|lowest|shortest)\b/, /\bMIN\b/i],
  [/\b(many|count|number)\b/, /\b(COUNT|SUM)\b/i],
  [/\b(much|total|sum)\b/, /\bSUM\b/i],
];

function stems(text: string): Set<string> {
  const kept = words(text)
    .split(' ')
    .filter((word) => word && !FILLER.has(word) && !AGGREGATE_WORDS.some(([said]) => said.test(word)));
  return new Set(kept.map((word) => word.replace(/(?<=...)(ing|ed|es|e|s)$/, '').replace(/(.)\1$/, '$1')));
}

function fit(task: Row, question: string): number {
  const formula = cell(task, 'formula');
  const wanted = AGGREGATE_WORDS.find(([said]) => said.test(words(question)));
  if (wanted && !wanted[1].test(formula)) return 0;
  // "How many" fits a sum of units, but not a sum of money that merely shares a word with the question.
  if (/\bmany\b/.test(words(question)) && !/COUNT|qty|quantity|units/i.test(formula)) return 0;
  const name = stems(cell(task, 'name'));
  const description = stems(cell(task, 'description'));
  return [...stems(question)].reduce(
    (total, stem) => total + 2 * Number(name.has(stem)) + Number(description.has(stem)),
    0,
  );
}

/** The task that is named, or else the only one that clearly matches the question. */
export function chooseTask(notes: Notes, question: string, name?: string): Row {
  const tasks = notes.tasks.rows;
  const names = tasks.map((task) => cell(task, 'name'));
  if (name !== undefined) {
    const task = tasks[names.indexOf(name)];
    if (!task) throw unknownName('task', name, names);
    return task;
  }
  const [best, second] = tasks.map((task) => ({ task, fit: fit(task, question) })).sort((a, b) => b.fit - a.fit);
  if (best && best.fit > 0 && best.fit >= 2 * (second?.fit ?? 0)) return best.task;
  const listed = tasks.map((task) => `\n  ${cell(task, 'name')}  ${cell(task, 'formula')}`).join('');
  throw new TqlError(
    'not_found',
    `no task clearly matches the question${tasks.length > 0 ? `; the tasks are:${listed}` : ', since @tasks is empty'}`,
    `give --formula "SUM(column)"${tasks.length > 0 ? ' or --task <name>' : ', or add a task with: tqlstore insert <trace> tasks name=… formula=…'}`,
  );
}
