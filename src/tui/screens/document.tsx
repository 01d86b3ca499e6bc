import { type ReactElement, useRef, useState } from 'react';
import { insert, remove, set } from '../../store/operations/cells.ts';
import { define } from '../../store/operations/define.ts';
import type { LogEntry } from '../../store/operations/log.ts';
import type { DocumentView } from '../../store/operations/show.ts';
import { itemAt } from '../../tql/collections.ts';
import { describeStructure } from '../../tql/dictionary/dictionary.ts';
import { isConfirmed } from '../../tql/model/authorship.ts';
import { cell, FACETS, identityColumns, type NoteFacetName } from '../../tql/model/facets.ts';
import { byColumn, labelledRows } from '../../tql/model/rows.ts';
import { tableOf } from '../../tql/table/table.ts';
import { thousands } from '../../tql/wording.ts';
import { type Shell, useShell } from '../shell/context.ts';
import { Frame } from '../shell/frame.tsx';
import { useKeyed, useLoaded, useScroll, useTrace } from '../shell/hooks.ts';
import { type Binding, clamp, listBindings } from '../shell/keys.ts';
import { traceBindings } from '../shell/routes.ts';
import { shortAuthor, shortTime } from '../text/figures.ts';
import { hanging, type Line, lineWidth, toned } from '../text/line.ts';
import { sheet } from '../text/sheet.ts';

const BLAME_MS = 120;

function credit({ author, time, document }: LogEntry): string {
  return `${shortAuthor(author)}, ${shortTime(time)}, document ${document}`;
}

/** At most `most` lines, the last of which says if there are more. */
function labelled(label: string, text: Line, width: number, most: number): Line[] {
  const lines = hanging([toned('dim', ` ${label.padEnd(11)}`)], text, width - 2);
  return lines.length <= most ? lines : [...lines.slice(0, most - 1), [...itemAt(lines, most - 1), toned('dim', ' …')]];
}

function columnPanel({ notes, conflicts }: DocumentView, column: string, width: number, most: number): Line[] {
  const row = byColumn(notes.meaning).get(column);
  const definition = cell(row, 'definition');
  const isDisputed = conflicts.some((conflict) => conflict.facet === 'meaning' && conflict.row === column);
  const caveat = isDisputed
    ? '(in conflict: press m) '
    : definition && !isConfirmed(row) && `(not confirmed; ${cell(row, 'source')}) `;
  return [
    ...labelled(
      'meaning',
      [toned('warn', caveat || ''), definition || toned('dim', 'not defined yet: press e')],
      width,
      most - 1,
    ),
    ...labelled('structure', [describeStructure(byColumn(notes.structure).get(column))], width, 1),
  ];
}

async function editText(
  shell: Shell,
  label: string,
  initial: string,
  save: (text: string) => Promise<{ document: number }>,
): Promise<void> {
  const text = await shell.prompt(label, initial);
  if (text !== undefined) await shell.attempt(async () => `Saved as document ${(await save(text)).document}`);
}

export function DocumentScreen({ name, commit }: { name: string; commit?: string }): ReactElement {
  const shell = useShell();
  const { workspace, width, height } = shell;
  const trace = useTrace(name);
  const head = commit ?? trace.head;
  const document = useKeyed(head, () => trace.document(head));
  const [tab, setTab] = useState(0);
  const [places, setPlaces] = useState(FACETS.map((facet) => ({ row: 0, column: Number(facet === 'meaning') })));
  const facet = itemAt(FACETS, tab);
  const table = useKeyed(`${head} ${facet}`, () =>
    facet === 'table' ? document.table : tableOf(document.notes[facet]),
  );
  const row = clamp(itemAt(places, tab).row, 0, table.rowCount - 1);
  const column = clamp(itemAt(places, tab).column, 0, table.columns.length - 1);
  const moveTo = (place: { row?: number; column?: number }): void =>
    setPlaces(places.with(tab, { row, column, ...place }));
  const columnName = table.columns[column] ?? '';
  const value = table.rowCount > 0 ? (table.cells(row)[column] ?? '') : '';
  const labels = useKeyed(`${head} ${facet}`, () =>
    facet === 'table' ? [] : [...labelledRows(facet, document.notes[facet]).keys()],
  );
  const label = facet === 'table' ? columnName : labels[row];
  const blame = useLoaded(
    `${head} ${facet} ${label}`,
    (isWanted) => (label ? trace.lastChange(head, facet === 'table' ? 'meaning' : facet, label, isWanted) : undefined),
    { delay: BLAME_MS },
  );

  const panelHeight = height > 30 ? 7 : 5;
  const sheetHeight = height - panelHeight - 2;
  const left = useRef(0);
  const top = useScroll(row, table.rowCount, sheetHeight - 1);
  const drawn = sheet(table, {
    row,
    column,
    top,
    left: left.current,
    width,
    height: sheetHeight,
    pinsFirst: facet !== 'table',
    widestColumn: Math.floor(width / (facet === 'table' ? 3 : 2)),
  });
  left.current = drawn.left;
  const shown = table.rowCount > 0 ? drawn.lines : [...drawn.lines, [toned('dim', '    No rows.')]];
  const details =
    facet === 'table'
      ? [...labelled('value', [value], width, 1), ...columnPanel(document, columnName, width, panelHeight - 2)]
      : labelled('value', [value], width, panelHeight - 1);
  const body: Line[] = [
    FACETS.flatMap((other) => [' ', other === facet ? toned('marked', `[${other}]`) : toned('dim', other)]),
    ...Array.from({ length: sheetHeight }, (_, index) => shown[index] ?? []),
    [
      toned('dim', '── '),
      toned('bold', columnName),
      toned('dim', ` ${'─'.repeat(Math.max(0, width - lineWidth([columnName]) - 5))}`),
    ],
    ...details,
    ...labelled('changed by', [blame ? credit(blame) : ''], width, 1),
  ];

  const reference = `${trace.name}@${facet}["${label}"]`;
  const editing: Binding[] = [
    {
      keys: ['e', 'enter'],
      help: facet === 'table' ? 'define this column' : 'edit this cell',
      hint: facet === 'table' ? 'define' : 'edit',
      run: () => {
        const expected =
          facet === 'table' ? cell(byColumn(document.notes.meaning).get(columnName), 'definition') : value;
        if (facet === 'table')
          return editText(shell, `Meaning of ${columnName}`, expected, (definition) =>
            define(workspace, { trace: name, column: columnName, definition, expected }),
          );
        return (
          label !== undefined &&
          editText(shell, columnName, value, (text) =>
            set(workspace, { reference: `${reference}.${columnName}`, value: text, expected }),
          )
        );
      },
    },
    ...(facet === 'table'
      ? []
      : rowBindings(shell, name, facet, identityColumns(facet, document.notes[facet])[0] ?? '', label && reference)),
  ];
  const jump = async (): Promise<void> => {
    const text = (await shell.prompt('Go to row number, or column name'))?.trim() ?? '';
    const named = table.columns.findIndex((other) => other.toLowerCase().startsWith(text.toLowerCase()));
    if (table.columns.includes(text)) moveTo({ column: table.columns.indexOf(text) });
    else if (/^[\d,]+$/.test(text)) moveTo({ row: clamp(Number(text.replaceAll(',', '')), 0, table.rowCount - 1) });
    else if (text !== '' && named >= 0) moveTo({ column: named });
  };
  const steps: Record<string, number> = { left: -1, h: -1, right: 1, l: 1, '0': -column, $: table.columns.length };
  const bindings: Binding[] = [
    {
      keys: ['tab', 'shift-tab', ']', '['],
      help: 'next facet; shift-tab for the one before',
      hint: 'facet',
      run: (key) => setTab((tab + (key === 'tab' || key === ']' ? 1 : FACETS.length - 1)) % FACETS.length),
    },
    ...listBindings(row, table.rowCount, sheetHeight - 1, (target) => moveTo({ row: target })),
    {
      keys: Object.keys(steps),
      shown: '←→ h l 0 $',
      help: 'move across; first and last column',
      run: (key) => moveTo({ column: clamp(column + (steps[key] ?? 0), 0, table.columns.length - 1) }),
    },
    ...(head === trace.head ? editing : []),
    { keys: [':'], help: 'go to a row or a column', hint: 'go to', run: jump },
    ...traceBindings(shell.open, name, 'document'),
  ];
  const note = `${table.rowCount > 0 ? `row ${thousands(row)} of ${thousands(table.rowCount)} · ` : ''}column ${column + 1} of ${table.columns.length}`;
  return (
    <Frame
      title={`${trace.name} · Document ${trace.commits.indexOf(head)}`}
      note={note}
      body={body}
      bindings={bindings}
    />
  );
}

function rowBindings(
  shell: Shell,
  trace: string,
  facet: NoteFacetName,
  identity: string,
  reference: string | undefined,
): Binding[] {
  const { workspace } = shell;
  const drop = async (target: string): Promise<unknown> =>
    (await shell.confirm(`Delete ${target}?`)) &&
    shell.attempt(async () => `Deleted in document ${(await remove(workspace, { reference: target })).document}`);
  return [
    {
      keys: ['i'],
      help: 'add a row',
      hint: 'add',
      run: () =>
        editText(shell, `New ${identity}`, '', (text) =>
          insert(workspace, { trace, facet, fields: { [identity]: text } }),
        ),
    },
    { keys: ['x'], help: 'delete this row', run: () => reference && drop(reference) },
  ];
}
