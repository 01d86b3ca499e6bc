import type { Binding } from './keys.ts';

/** A screen and what it shows. Screens lead to each other by these, so that none need import another. */
export type Route =
  | { screen: 'traces' | 'disagreements' }
  | { screen: 'history' | 'conflicts' | 'questions' | 'audit'; trace: string }
  | { screen: 'sql'; query: string }
  | { screen: 'document'; trace: string; commit?: string };

const TRACE_SCREENS = [
  { screen: 'document', key: 'd', help: 'browse the table and its notes', hint: 'document' },
  { screen: 'history', key: 'H', help: 'browse the history', hint: 'history' },
  { screen: 'conflicts', key: 'm', help: 'settle the conflicts', hint: 'merge' },
  { screen: 'questions', key: 'a', help: 'answer the open questions', hint: 'questions' },
  { screen: 'audit', key: 'A', help: 'audit the tasks, and sign', hint: undefined },
] as const;

/** The keys that lead from a trace to its screens, but for the one that is showing. */
export function traceBindings(open: (route: Route) => void, trace: string, showing?: Route['screen']): Binding[] {
  return TRACE_SCREENS.filter(({ screen }) => screen !== showing).map(({ screen, key, help, hint }) => ({
    keys: [key],
    help,
    hint,
    run: () => open({ screen, trace }),
  }));
}
