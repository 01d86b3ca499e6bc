import { type ReactElement, useState } from 'react';
import { audit } from '../../store/operations/audit.ts';
import { useShell } from '../shell/context.ts';
import { Frame } from '../shell/frame.tsx';
import { useLoaded, usePager } from '../shell/hooks.ts';
import type { Binding } from '../shell/keys.ts';
import { traceBindings } from '../shell/routes.ts';
import { auditLines } from '../text/audit.ts';
import { type Line, toned } from '../text/line.ts';

export function AuditScreen({ name }: { name: string }): ReactElement {
  const shell = useShell();
  const { workspace, width, revision } = shell;
  const [reloads, setReloads] = useState(0);
  const result = useLoaded(`${revision} ${reloads}`, () => audit(workspace, { trace: name }), { keepsLast: true });
  const failures = (result?.failures ?? []).map(({ error }): Line => [toned('bad', error.message)]);
  const lines = result ? [...failures, ...auditLines(result, width - 2)] : [];
  const { body, scrolling } = usePager(lines);

  const sign = async (): Promise<void> => {
    if (!result || !(await shell.confirm('Record that you accept this table, its notes and these ranges?'))) return;
    await shell.attempt(async () => {
      // A working file can change with nothing committed, and so with no redraw.
      const { tasks } = await audit(workspace, { trace: name });
      setReloads(reloads + 1);
      if (JSON.stringify(tasks) !== JSON.stringify(result.tasks)) return 'Not signed, since the figures have changed';
      await audit(workspace, { trace: name, sign: true });
      return 'Signed';
    });
  };
  const bindings: Binding[] = [
    ...scrolling,
    { keys: ['s'], help: 'sign for the table, its notes and these ranges', hint: 'sign', run: sign },
    ...traceBindings(shell.open, name, 'audit').map((binding) => ({ ...binding, hint: undefined })),
  ];
  return <Frame title={`${name} · Audit`} note="" body={body} bindings={bindings} />;
}
