import { groupBy, unique } from '../collections.ts';
import { compareGroups } from '../formula/groups.ts';
import { describeRange } from '../model/score.ts';
import { compareAnswers } from './measures.ts';
import type { Answer } from './outcomes.ts';

/** What one group comes to under all the answers of a breakdown. */
export interface GroupRange {
  label: string;
  /** Distinct, and in ascending order. */
  figures: string[];
  /** Whether some answer has no figure for it. */
  isPartial: boolean;
}

/** What a row of a breakdown is the figure of. */
export function groupLabel(row: readonly (string | null)[]): string {
  return row
    .slice(0, -1)
    .map((text) => text || '(none)')
    .join(' · ');
}

/** The answers that have rows, laid over each other. Those whose groups are of other columns are kept apart. */
export function groupRanges(
  answers: readonly Answer[],
  columns: readonly string[] = [],
): { by: string[]; groups: GroupRange[] }[] {
  const shapes = groupBy(
    answers.filter(({ rows }) => rows),
    (answer) => (answer.columns ?? columns).join('\0'),
  );
  return Array.from(shapes.values(), (alike) => {
    const rows = groupBy(
      alike
        .flatMap((answer) => answer.rows ?? [])
        .sort((a, b) => compareGroups(a.slice(0, -1).map(String), b.slice(0, -1).map(String))),
      (row) => JSON.stringify(row.slice(0, -1)),
    );
    const groups = Array.from(rows.values(), (own) => {
      const figures = own.flatMap((row) => row.at(-1) ?? []);
      return {
        label: groupLabel(own[0]),
        figures: unique(figures).sort(compareAnswers),
        isPartial: figures.length < alike.length,
      };
    });
    return { by: (alike[0].columns ?? columns).slice(0, -1), groups };
  });
}

interface Chosen {
  choices: { id: string; trace?: string; option: string }[];
}

/** The options that lead to an answer, of the questions on which the answers differ. */
export function tellingChoices(answer: Chosen, answers: readonly Chosen[]): string[] {
  return answer.choices.flatMap(({ id, trace, option }) => {
    const isShared = ({ choices }: Chosen): boolean =>
      choices.some((it) => it.id === id && it.trace === trace && it.option === option);
    return answers.every(isShared) ? [] : option;
  });
}

export function describeGroupRange({ figures, isPartial }: GroupRange): string {
  return describeRange(figures) + (isPartial && figures.length > 0 ? ', or none' : '');
}
