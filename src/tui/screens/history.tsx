import { type ReactElement, useState } from 'react';
import type { TraceView } from '../../store/operations/browse.ts';
import { restore } from '../../store/operations/restore.ts';
import { revert } from '../../store/operations/revert.ts';
import { itemAt, take } from '../../tql/collections.ts';
import type { DocumentDiff } from '../../tql/diff/document.ts';
import { documentPatch } from '../../tql/diff/patch.ts';
import { headline } from '../../tql/message.ts';
import { findTableColumn } from '../../tql/table/find.ts';
import { count } from '../../tql/wording.ts';
import { useShell } from '../shell/context.ts';
import { Frame } from '../shell/frame.tsx';
import { useKeyed, useLoaded, useScroll, useTrace } from '../shell/hooks.ts';
import { type Binding, clamp, listBindings } from '../shell/keys.ts';
import { traceBindings } from '../shell/routes.ts';
import { diffLines } from '../text/diff.ts';
import { passedOver, shortAuthor, shortTime } from '../text/figures.ts';
import { graphRows } from '../text/graph.ts';
import { beside, grid } from '../text/grid.ts';
import { fit, hanging, highlight, type Line, toned } from '../text/line.ts';

/** Below this width the diff goes under the list. */
const SIDE_BY_SIDE = 120;
/** Holding a key down moves the cursor without computing a diff at every step. */
const SETTLE_MS = 40;

/** A diff, or a sentence in its place. */
function compare(trace: TraceView, from: string | undefined, to: string, evenIfLarge: boolean): DocumentDiff | string {
  if (!from) return `The first document: ${trace.describe(to).join(', ')}. Press enter to open it.`;
  return trace.diff(from, to, evenIfLarge) ?? 'Much of the table changed. Press D to compare it, which takes a while.';
}

function* changeLines(
  diff: DocumentDiff | string,
  width: number,
  asPatch: boolean,
  column: string | undefined,
): Generator<Line> {
  if (typeof diff === 'string') yield* hanging([], [diff], width);
  else if (!asPatch) yield* diffLines(diff, width, column);
  else
    for (const operation of documentPatch(diff))
      yield* hanging([toned('dim', '· ')], [JSON.stringify(operation)], width);
}

export function HistoryScreen({ name }: { name: string }): ReactElement {
  const shell = useShell();
  const { width, height } = shell;
  const trace = useTrace(name);
  const [chosen, setChosen] = useState<string>();
  const [marked, setMarked] = useState<string>();
  const [column, setColumn] = useState<string>();
  const [view, setView] = useState({ asPatch: false, offset: 0, evenIfLarge: false });
  const numbers = useKeyed(`${trace.head} ${column}`, () => trace.numbers(column));
  const commits = useKeyed(`${trace.head} ${column}`, () => numbers.map((number) => itemAt(trace.commits, number)));
  const graph = useKeyed(`${trace.head} ${column}`, () => graphRows(commits, (commit) => trace.parents(commit)));
  // The cursor holds on to a commit, so that documents which arrive meanwhile do not move it.
  const cursor = Math.max(0, commits.indexOf(chosen ?? ''));
  const commit = commits[cursor] ?? trace.head;
  const numberOf = (oid: string): number => trace.commits.indexOf(oid);
  const [from, to = commit] =
    marked && marked !== commit
      ? [marked, commit].sort((a, b) => numberOf(a) - numberOf(b))
      : [trace.parents(commit)[0]];
  const diff = useLoaded(`${from} ${to} ${view.evenIfLarge}`, () => compare(trace, from, to, view.evenIfLarge), {
    delay: SETTLE_MS,
  });

  const isWide = width >= SIDE_BY_SIDE;
  const [listWidth, listHeight] = isWide
    ? [Math.floor(width * 0.47), height]
    : [width, Math.min(commits.length, Math.floor(height * 0.4))];
  const [diffWidth, diffHeight] = isWide ? [width - listWidth - 3, height - 1] : [width - 1, height - listHeight - 1];
  const top = useScroll(cursor, commits.length, listHeight);
  const rows = numbers.slice(top, top + listHeight).map((number, row) => {
    const entry = trace.entry(number);
    const sign = entry.commit === marked ? '*' : top + row === cursor && '›';
    return [
      `${sign || ' '} ${graph[top + row]}`,
      toned('warn', number),
      toned('name', shortAuthor(entry.author)),
      toned('dim', shortTime(entry.time)),
      headline(entry.message) + passedOver(entry.unreadable),
    ];
  });
  const list = grid(rows, { width: Number.POSITIVE_INFINITY }).map((line, row) =>
    top + row === cursor ? highlight(fit(line, listWidth)) : line,
  );
  const lines =
    diff === undefined ? [] : take(changeLines(diff, diffWidth, view.asPatch, column), view.offset + diffHeight + 1);
  const hasMore = lines.length > view.offset + diffHeight;
  const label = `${from ? `$diff(${numberOf(from)},${numberOf(to)})` : `#document[${numberOf(to)}]`}${hasMore || view.offset > 0 ? ' · J K scroll' : ''}`;
  const heading: Line = [
    toned('dim', '── '),
    toned('bold', label),
    toned('dim', ` ${'─'.repeat(Math.max(0, diffWidth - label.length - 4))}`),
  ];
  const pane = [
    heading,
    ...(diff && lines.length === 0 ? [['No cell changed.']] : lines.slice(view.offset, view.offset + diffHeight)),
  ];
  const body = isWide
    ? beside(
        [
          { lines: list, width: listWidth },
          { lines: pane, width: diffWidth },
        ],
        height,
      )
    : [...list, ...pane.map((line) => [' ', ...line])];

  const moveTo = (position: number): void => {
    setChosen(position === 0 ? undefined : commits[position]);
    setView({ ...view, offset: 0, evenIfLarge: false });
  };
  const scroll = (key: string): void => {
    const step = Math.ceil(diffHeight / 2);
    if (key === 'K' || hasMore)
      setView({ ...view, offset: clamp(view.offset + (key === 'K' ? -step : step), 0, lines.length) });
  };
  const filter = async (): Promise<void> => {
    const text = await shell.prompt('Column (blank for all)', column);
    await shell.attempt(async () => {
      if (text) findTableColumn(trace.document(), text);
      setColumn(text || undefined);
      return undefined;
    });
  };
  const restoreChosen = async (key: string): Promise<void> => {
    const discard = key === 'R';
    const files = discard ? 'throw away any edits in the files' : 'rewrite the files';
    if (!(await shell.confirm(`Add a new document equal to document ${numberOf(commit)}, and ${files}?`))) return;
    await shell.attempt(
      async () =>
        `Restored as document ${(await restore(shell.workspace, { trace: name, revision: commit, discard })).document}`,
    );
    setChosen(undefined);
  };
  const revertChosen = async (key: string): Promise<void> => {
    const losses = key === 'U';
    const number = numberOf(commit);
    const effect = losses ? `puts back what document ${number} lost` : `undoes document ${number} alone`;
    if (!(await shell.confirm(`Add a new document that ${effect}, and rewrite the files?`))) return;
    await shell.attempt(async () => {
      const { document, conflicts, changed } = await revert(shell.workspace, { trace: name, revision: commit, losses });
      if (!changed) return 'That is undone already';
      return `Reverted in document ${document}${conflicts.length > 0 ? `, with ${count(conflicts.length, 'conflict')}` : ''}`;
    });
    setChosen(undefined);
  };
  const bindings: Binding[] = [
    ...listBindings(cursor, commits.length, listHeight, moveTo),
    { keys: ['J', 'K'], shown: 'J K', help: 'scroll the diff', run: scroll },
    {
      keys: ['enter'],
      help: 'open this document',
      run: () => shell.open({ screen: 'document', trace: name, commit }),
    },
    {
      keys: [' '],
      shown: 'space',
      help: 'mark this document, to compare others with it',
      hint: 'mark',
      run: () => setMarked(marked === commit ? undefined : commit),
    },
    {
      keys: ['t'],
      help: 'switch between cells and the JSON patch',
      hint: view.asPatch ? 'cells' : 'patch',
      run: () => setView({ ...view, asPatch: !view.asPatch, offset: 0 }),
    },
    { keys: ['/'], help: 'show only what changed one column', hint: 'column', run: filter },
    { keys: ['r'], help: 'restore this document', hint: 'restore', run: restoreChosen },
    { keys: ['R'], help: 'restore it, and discard working edits', run: restoreChosen },
    { keys: ['u'], help: 'undo this document alone', run: revertChosen },
    { keys: ['U'], help: 'undo only what a spreadsheet took from it', run: revertChosen },
    { keys: ['D'], help: 'compare even a large change', run: () => setView({ ...view, evenIfLarge: true }) },
    ...traceBindings(shell.open, name, 'history').map((binding) => ({ ...binding, hint: undefined })),
  ];
  return (
    <Frame
      title={`${trace.name} · History`}
      note={`${column ? `${column}: ` : ''}${count(commits.length, 'document')}`}
      body={body}
      bindings={bindings}
    />
  );
}
