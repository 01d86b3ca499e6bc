import { aggregatesIn, columnsIn, comparisonsIn, type Formula, nodesOf } from '../formula/syntax.ts';
import { NO_EFFECT } from '../model/effects.ts';
import type { Notes } from '../model/facets.ts';
import { type Question, readQuestions } from '../model/question.ts';
import { possibleEffects } from '../questions/options.ts';
import { type Finding, raiseQuestions } from '../questions/raise.ts';

const RUNNING_PERIOD = 'scope.running_period';

function isOnPeriod({ cause }: Question): boolean {
  return cause === RUNNING_PERIOD;
}

/** The columns that may be running totals, in a time of which `isLimited` holds for some column. */
export function runningColumns(notes: Notes, isLimited: (by: readonly string[]) => boolean): string[] {
  return readQuestions(notes)
    .filter((question) =>
      possibleEffects(question, question.columns).some((effect) => effect?.kind === 'last' && isLimited(effect.by)),
    )
    .flatMap(({ columns }) => columns);
}

/** Over a period, the sum of a running total is either where it stood at the end or how far it rose. */
function periodFinding(subject: string): Finding {
  return {
    cause: RUNNING_PERIOD,
    subject,
    question: 'For a period, do you want the running total at its end, or the increase within it?',
    options: [
      ['The total at the end', NO_EFFECT],
      ['The increase', { kind: 'rise' }],
    ],
    evidence: `as a running total, ${subject} includes all that came before the period`,
  };
}

export function raisePeriodQuestion(notes: Notes, formulas: readonly Formula[], hasPhrase: boolean): Notes {
  const compared = columnsIn(...comparisonsIn(...formulas.flatMap(nodesOf)));
  const running = runningColumns(notes, (by) => hasPhrase || by.some((name) => compared.includes(name)));
  const aggregates = formulas.flatMap(({ value }) => aggregatesIn(value));
  const summed = columnsIn(...aggregates.map(({ name, argument }) => (name === 'SUM' ? argument : undefined)));
  return raiseQuestions(notes, summed.filter((name) => running.includes(name)).map(periodFinding), isOnPeriod);
}

/** A question for each column by itself, so that its id does not depend on which others are asked about. */
export function raisePeriodQuestions(notes: Notes, columns: readonly string[]): Notes {
  return columns.reduce(
    (all, name) => raiseQuestions(all, [periodFinding(name)], () => false),
    raiseQuestions(notes, [], isOnPeriod),
  );
}
