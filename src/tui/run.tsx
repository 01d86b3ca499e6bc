import { render } from 'ink';
import type { ReactElement } from 'react';
import { openWorkspace, type WorkspaceOptions } from '../store/workspace.ts';
import { ConflictsScreen } from './screens/conflicts.tsx';
import { DocumentScreen } from './screens/document.tsx';
import { TracesScreen } from './screens/traces.tsx';
import { App, type AppProps } from './shell/app.tsx';

export interface UiOptions extends Omit<AppProps, 'screens' | 'workspace'> {
  /** The UI opens the workspace itself, since it is bundled apart from its caller and shares no class with it. */
  workspace: WorkspaceOptions;
  /** Opens at this trace: on its conflicts if it has any, and otherwise on its table. */
  start?: { trace: string; hasConflicts: boolean };
}

const ENTER_SCREEN = '\x1b[?1049h\x1b[H';
const LEAVE_SCREEN = '\x1b[?1049l\x1b[?25h';

export function ui({ start, workspace, ...props }: UiOptions): ReactElement {
  const screens = [<TracesScreen key="traces" />];
  if (start)
    screens.push(start.hasConflicts ? <ConflictsScreen name={start.trace} /> : <DocumentScreen name={start.trace} />);
  return <App {...props} workspace={openWorkspace(workspace)} screens={screens} />;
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
