import { type ReactElement, useState } from 'react';
import { listWithDivergence } from '../../store/operations/list.ts';
import { sum } from '../../tql/collections.ts';
import { shortName } from '../../tql/sql/names.ts';
import { count } from '../../tql/wording.ts';
import { useShell } from '../shell/context.ts';
import { Frame } from '../shell/frame.tsx';
import { useLoaded, useScroll } from '../shell/hooks.ts';
import { type Binding, clamp, listBindings } from '../shell/keys.ts';
import { traceBindings } from '../shell/routes.ts';
import { grid } from '../text/grid.ts';
import { fit, highlight, type Line, toned } from '../text/line.ts';

const HOW_TO_BEGIN: Line[] = [
  [],
  ['  Nothing is traced here yet. Put a CSV file in this folder, then run:'],
  [],
  ['    ', toned('bold', 'tqlstore commit .')],
  [],
  ["  Or press p to pull your team's traces. This screen updates by itself."],
];

export function TracesScreen(): ReactElement {
  const shell = useShell();
  const { workspace, width, height } = shell;
  const batch = useLoaded(String(shell.revision), () => listWithDivergence(workspace), { keepsLast: true });
  const [wanted, setCursor] = useState(0);
  const [filter, setFilter] = useState('');
  const all = batch?.results ?? [];
  const traces = all.filter(({ trace }) => trace.toLowerCase().includes(filter.toLowerCase()));
  const failures = (batch?.failures ?? []).slice(0, 3).map(({ error }): Line => [toned('bad', ` ${error.message}`)]);
  const cursor = clamp(wanted, 0, traces.length - 1);
  const visible = height - 3 - failures.length;
  const top = useScroll(cursor, traces.length, visible);
  const selected = traces[cursor];

  const rows = traces
    .slice(top, top + visible)
    .map(({ trace, rows, defined, columns, questions, conflicts, ahead, behind }, row) => [
      top + row === cursor ? '›' : ' ',
      trace,
      rows,
      `${Math.floor((100 * defined) / (columns || 1))}%`.padStart(7),
      questions,
      toned(conflicts > 0 ? 'bad' : undefined, String(conflicts).padStart(9)),
      ahead,
      behind,
    ]);
  const [header = [], ...lines] = grid(rows, {
    width: width - 1,
    header: ['', 'trace', 'rows', 'defined', 'questions', 'conflicts', 'ahead', 'behind'],
  });
  const advice = selected?.conflicts
    ? `${count(selected.conflicts, 'conflict')}: press m to settle`
    : (selected?.outdatedSignatures && 'a signature is out of date: press A to audit') ||
      (selected?.questions && `${count(selected.questions, 'open question')}: press a to answer`);
  const list = [
    header,
    ...lines.map((line, row) => (top + row === cursor ? highlight(fit(line, width)) : line)),
    [],
    [toned('warn', `   ${advice || ''}`)],
  ];
  const body =
    batch && all.length + failures.length === 0
      ? HOW_TO_BEGIN
      : [...failures, ...(selected ? list : [[], [batch ? `  No trace matches "${filter}".` : '']])];

  const screens = selected ? traceBindings(shell.open, selected.trace) : [];
  const bindings: Binding[] = [
    ...listBindings(cursor, traces.length, visible, setCursor),
    ...screens.map((binding, index) =>
      index === 0 ? { ...binding, keys: ['enter', 'right', 'l', ...binding.keys], hint: 'open' } : binding,
    ),
    {
      keys: ['/'],
      help: 'filter by name',
      hint: 'filter',
      run: async () => setFilter((await shell.prompt('Filter', filter)) ?? ''),
    },
    {
      keys: ['S'],
      help: 'run a query in SQL',
      run: async () => {
        const names = all.map(({ trace }) => trace);
        const query = await shell.prompt('SQL', selected ? `FROM ${shortName(selected.trace, names)} SELECT ` : '');
        if (query) shell.open({ screen: 'sql', query });
      },
    },
    {
      keys: ['M'],
      help: 'settle disagreements between related traces',
      run: () => shell.open({ screen: 'disagreements' }),
    },
  ];
  const conflicts = sum(all.map((trace) => trace.conflicts));
  const note = [filter && `/${filter}`, count(traces.length, 'trace'), conflicts > 0 && count(conflicts, 'conflict')]
    .filter(Boolean)
    .join(' · ');
  return <Frame title="tqlstore · Traces" note={batch ? note : ''} body={body} bindings={bindings} isRoot />;
}
