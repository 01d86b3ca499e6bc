import { aggregatesIn, columnsIn, comparisonsIn, type Formula, nodesOf } from '../formula/syntax.ts';
import { NO_EFFECT } from '../model/effects.ts';
import type { Notes } from '../model/facets.ts';
import { readQuestions } from '../model/question.ts';
import { possibleEffects } from '../questions/options.ts';
import { type Finding, raiseQuestions } from '../questions/raise.ts';

const RUNNING_PERIOD = 'scope.running_period';

/** Over a period, the sum of a running total is either where it stood at the end or how far it rose. */
export function raisePeriodQuestion(notes: Notes, formulas: readonly Formula[], hasPhrase: boolean): Notes {
  const compared = columnsIn(...comparisonsIn(...formulas.flatMap(nodesOf)));
  const running = readQuestions(notes)
    .filter((question) =>
      possibleEffects(question, question.columns).some(
        (effect) => effect?.kind === 'last' && (hasPhrase || effect.by.some((name) => compared.includes(name))),
      ),
    )
    .flatMap(({ columns }) => columns);
  const aggregates = formulas.flatMap(({ value }) => aggregatesIn(value));
  const summed = columnsIn(...aggregates.map(({ name, argument }) => (name === 'SUM' ? argument : undefined)));
  const findings = summed
    .filter((name) => running.includes(name))
    .map(
      (subject): Finding => ({
        cause: RUNNING_PERIOD,
        subject,
        question: 'For a period, do you want the running total at its end, or the increase within it?',
        options: [
          ['The total at the end', NO_EFFECT],
          ['The increase', { kind: 'rise' }],
        ],
        evidence: `as a running total, ${subject} includes all that came before the period`,
      }),
    );
  return raiseQuestions(notes, findings, ({ cause }) => cause === RUNNING_PERIOD);
}
