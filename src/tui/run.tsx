import { render } from 'ink';
import type { ReactElement } from 'react';
import { openWorkspace, type WorkspaceOptions } from '../store/operations/workspace.ts';
import { AuditScreen } from './screens/audit.tsx';
import { ConflictsScreen } from './screens/conflicts.tsx';
import { DisagreementsScreen } from './screens/disagreements.tsx';
import { DocumentScreen } from './screens/document.tsx';
import { HistoryScreen } from './screens/history.tsx';
import { QuestionsScreen } from './screens/questions.tsx';
import { SqlScreen } from './screens/sql.tsx';
import { TracesScreen } from './screens/traces.tsx';
import { App, type AppProps } from './shell/app.tsx';
import type { Route } from './shell/routes.ts';

export interface UiOptions extends Omit<AppProps, 'routes' | 'screenOf' | 'workspace'> {
  /** The UI opens the workspace itself, since it is bundled apart from its caller and shares no class with it. */
  workspace: WorkspaceOptions;
  /** Opens at this trace: on its conflicts if it has any, and otherwise on its table. */
  start?: { trace: string; hasConflicts: boolean };
}

const ENTER_SCREEN = '\x1b[?1049h\x1b[H';
const LEAVE_SCREEN = '\x1b[?1049l\x1b[?25h';

function screenOf(route: Route): ReactElement {
  switch (route.screen) {
    case 'traces':
      return <TracesScreen />;
    case 'disagreements':
      return <DisagreementsScreen />;
    case 'document':
      return <DocumentScreen name={route.trace} commit={route.commit} />;
    case 'history':
      return <HistoryScreen name={route.trace} />;
    case 'conflicts':
      return <ConflictsScreen name={route.trace} />;
    case 'sql':
      return <SqlScreen query={route.query} />;
    case 'audit':
      return <AuditScreen name={route.trace} />;
    case 'questions':
      return <QuestionsScreen name={route.trace} />;
  }
}

export function ui({ start, workspace, ...props }: UiOptions): ReactElement {
  const routes: Route[] = [{ screen: 'traces' }];
  if (start) routes.push({ screen: start.hasConflicts ? 'conflicts' : 'document', trace: start.trace });
  return <App {...props} workspace={openWorkspace(workspace)} routes={routes} screenOf={screenOf} />;
}

/** Takes over the terminal until the user quits, and gives it back however the process ends. */
export async function runUi(options: UiOptions): Promise<void> {
  const { stdout } = process;
  stdout.write(ENTER_SCREEN);
  const app = render(ui(options), { exitOnCtrlC: false, maxFps: 120 });
  let isRestored = false;
  const restore = (): void => {
    if (isRestored) return;
    isRestored = true;
    app.unmount();
    stdout.write(LEAVE_SCREEN);
  };
  process.prependListener('exit', restore).prependListener('uncaughtExceptionMonitor', restore);
  for (const [signal, status] of [
    ['SIGINT', 130],
    ['SIGTERM', 143],
    ['SIGHUP', 129],
  ] as const)
    process.once(signal, () => process.exit(status));
  try {
    await app.waitUntilExit();
  } finally {
    restore();
  }
}
