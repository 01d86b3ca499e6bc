import { cell, type Notes, type Row } from '../model/facets.ts';
import { isSqlTask, taskWords } from '../model/tasks.ts';
import { tasksIn } from '../model/terms.ts';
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

export function namedTask(notes: Notes, name: string): Row {
  const names = (rows: Row[]): string[] => rows.map((task) => cell(task, 'name'));
  const task = notes.tasks.rows[names(notes.tasks.rows).indexOf(name)];
  if (!task) throw unknownName('task', name, names(tasksIn(notes)));
  return task;
}

/** The task that clearly matches a question, or else all that match more than half as well as the best. */
export function matchingTasks(notes: Notes, question: string): Row[] {
  const fits = tasksIn(notes)
    .filter((task) => !isSqlTask(task))
    .map((task) => ({ task, fit: fit(task, question) }));
  const best = Math.max(0, ...fits.map((each) => each.fit));
  return fits.filter((each) => 2 * each.fit > best).map(({ task }) => task);
}

/** No words can be added to a task that is SQL, so a question asks for one only by naming it, or by saying just what it does. */
export function sqlTaskFor(
  notes: Notes,
  { question, task, formula }: { question: string; task?: string; formula?: string },
): Row | undefined {
  const isAsked = (row: Row): boolean =>
    task === undefined
      ? words(question) !== '' && ['name', 'description'].some((field) => words(cell(row, field)) === words(question))
      : cell(row, 'name') === task;
  return formula === undefined ? tasksIn(notes).filter(isSqlTask).find(isAsked) : undefined;
}

/** Whether a word is one of a task's name or description. */
export function namesTask(task: Row, word: string): boolean {
  const own = stems(taskWords(task));
  return [...stems(word)].some((stem) => own.has(stem));
}

/** Whether a question has every word of a task's name. */
export function spellsOut(task: Row, question: string): boolean {
  const said = stems(question);
  return [...stems(cell(task, 'name'))].every((stem) => said.has(stem));
}
