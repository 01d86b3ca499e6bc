import type { Shell } from '../shell/context.ts';
import type { Binding } from '../shell/keys.ts';
import { ConflictsScreen } from './conflicts.tsx';
import { DocumentScreen } from './document.tsx';
import { HistoryScreen } from './history.tsx';
import { QuestionsScreen } from './questions.tsx';

/** The keys that lead from a trace to its screens, but for the one that is showing. */
export function traceBindings({ open }: Shell, trace: string, except?: string): Binding[] {
  const all: Binding[] = [
    {
      keys: ['d'],
      help: 'browse the table and its notes',
      hint: 'document',
      run: () => open(<DocumentScreen name={trace} />),
    },
    { keys: ['H'], help: 'browse the history', hint: 'history', run: () => open(<HistoryScreen name={trace} />) },
    { keys: ['m'], help: 'settle the conflicts', hint: 'merge', run: () => open(<ConflictsScreen name={trace} />) },
    {
      keys: ['a'],
      help: 'answer the open questions',
      hint: 'questions',
      run: () => open(<QuestionsScreen name={trace} />),
    },
  ];
  return all.filter(({ hint }) => hint !== except);
}
