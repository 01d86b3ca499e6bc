import { TraceView } from '../store/operations/browse.ts';
import { TqlError } from '../tql/errors.ts';
import type { Cli } from './cli.ts';
import { connection } from './environment.ts';

export async function openUi(cli: Cli, name: string | undefined): Promise<void> {
  if (!cli.isInteractive) {
    throw new TqlError(
      'usage',
      'the UI needs a terminal',
      'use `tqlstore list`, `log`, `diff`, `conflicts`, `resolve`, `questions` and `answer` instead',
    );
  }
  const trace = name === undefined ? undefined : new TraceView(cli.workspace, name);
  // ink draws nothing until exit when it believes that it runs in CI, and React is several times slower in development.
  for (const variable of ['CI', 'CONTINUOUS_INTEGRATION']) delete process.env[variable];
  process.env.NODE_ENV = 'production';
  const { runUi } = await import('../tui/run.tsx');
  await runUi({
    workspace: cli.workspaceOptions(cli.workspace.root),
    connection: connection(false),
    palette: process.env.NO_COLOR ? 'mono' : 'colour',
    start: trace && { trace: trace.name, hasConflicts: trace.document().conflicts.length > 0 },
  });
}
