import { type ReactElement, useState } from 'react';
import type { Resolution } from '../../tql/merge/resolve.ts';
import type { Row } from '../../tql/model/facets.ts';
import { count } from '../../tql/wording.ts';
import { useShell } from '../shell/context.ts';
import { Frame } from '../shell/frame.tsx';
import { useKeyed } from '../shell/hooks.ts';
import { type Binding, digitKeys, listBindings } from '../shell/keys.ts';
import { rivalLines } from '../text/conflict.ts';
import { beside } from '../text/grid.ts';
import { hanging, type Line, toned, wrap } from '../text/line.ts';
import { markWords } from '../text/words.ts';

/** A conflict within a trace, or a disagreement between traces, as the merge screen shows it. */
export interface Dispute {
  id: string;
  title: string;
  reason?: string;
  /** Where whole rows are in dispute: each side's, and then the two combined if they can be. */
  rows?: Row[];
  /** What the sides started from, where they have a common start. */
  base?: string | null;
  sides: { heading: string; detail: string; value: string | null }[];
  samples(): string[];
  /** What keeping both means here. */
  both: string;
  takesText: boolean;
  combines?: boolean;
}

interface MergeProps {
  title: string;
  disputes: readonly Dispute[];
  commit(decisions: Map<string, Resolution>): Promise<string>;
}

/** A decision, or with no resolution a skip. */
interface Step {
  id: string;
  resolution: Resolution | undefined;
}

const NARROWEST_SIDE = 24;

function valueLine(value: string | null, other: string): Line {
  if (value === null || value === '') return [toned('dim', value === null ? '(deleted)' : '(blank)')];
  return markWords(value, other, 'marked');
}

function valueLines({ base, sides }: Dispute, samples: string[], width: number): Line[] {
  const sideWidth = Math.floor((width - 2 - 3 * (sides.length - 1)) / sides.length);
  const isBeside = sideWidth >= NARROWEST_SIDE;
  const blocks = sides.map(({ heading, detail, value }, index) => ({
    width: sideWidth,
    lines: [
      [toned('selected', ` ${index + 1} `), ' ', toned('bold', heading)],
      [toned('dim', `    ${detail}`)],
      [],
      ...wrap(valueLine(value, sides.at(index - 1)?.value ?? ''), isBeside ? sideWidth : width - 2),
    ],
  }));
  return [
    ...(samples.length > 0 ? [[toned('dim', 'Values  '), samples.join(', ')]] : []),
    ...(base === undefined ? [] : hanging([toned('dim', 'Before  ')], [base || toned('dim', '(nothing)')], width - 2)),
    [],
    ...(isBeside ? beside(blocks) : blocks.flatMap((block) => [...block.lines, []])),
  ];
}

function disputeLines(dispute: Dispute, samples: string[], width: number): Line[] {
  const { title, reason, rows, sides, combines } = dispute;
  const headings = [
    ...sides.map(({ heading }, index) => `${index + 1} ${heading}`),
    ...(combines ? ['c combined'] : []),
  ];
  const lines: Line[] = [
    ...wrap([toned('bold', title)], width - 2),
    ...(reason ? hanging([toned('dim', 'Why     ')], [reason], width - 2) : []),
    ...(rows ? [[], ...rivalLines(rows, headings, width - 2, '')] : valueLines(dispute, samples, width)),
  ];
  return [[], ...lines.map((line) => [' ', ...line])];
}

function outcomeOf({ sides, both, rows }: Dispute, resolution: Resolution | undefined): Line {
  if (!resolution) return [toned('warn', 'skipped: it stays open')];
  if ('both' in resolution) return [toned('good', both)];
  if ('combine' in resolution) return [toned('good', 'one row, with the edits of both')];
  const row = 'take' in resolution ? rows?.[resolution.take - 1] : undefined;
  const side = 'take' in resolution ? sides[resolution.take - 1] : { heading: 'new text', value: resolution.value };
  return [toned('good', `${side?.heading}: `), row ? Object.values(row).join(' │ ') : (side?.value ?? '(deleted)')];
}

/** Settles disputes one at a time. Nothing is written until the summary is accepted. */
export function MergeScreen({ title, disputes, commit }: MergeProps): ReactElement {
  const shell = useShell();
  const { width, height } = shell;
  const [taken, setSteps] = useState<Step[]>([]);
  const [offset, setOffset] = useState(0);
  // Someone else may settle a dispute while this screen is open.
  const open = new Set(disputes.map(({ id }) => id));
  const steps = new Map(taken.filter(({ id }) => open.has(id)).map(({ id, resolution }) => [id, resolution]));
  const current = disputes.find(({ id }) => !steps.has(id));
  const decisions = new Map([...steps].flatMap(([id, resolution]) => (resolution ? [[id, resolution] as const] : [])));
  const samples = useKeyed(current?.id ?? '', () => current?.samples() ?? []);
  const go = (next: Step[]): void => {
    setSteps(next);
    setOffset(0);
  };
  const decide = (dispute: Dispute, resolution: Resolution | undefined): void =>
    go([...taken, { id: dispute.id, resolution }]);

  const choosing = (dispute: Dispute): Binding[] => {
    const write = async (): Promise<void> => {
      const value = await shell.prompt('New text', dispute.sides.at(-1)?.value ?? '');
      if (value !== undefined) decide(dispute, { value });
    };
    return [
      {
        ...digitKeys(dispute.sides),
        help: 'take that side',
        hint: 'take',
        run: (key) => decide(dispute, { take: Number(key) }),
      },
      { keys: ['b'], help: dispute.both, hint: 'both', run: () => decide(dispute, { both: true }) },
      ...(dispute.combines
        ? [
            {
              keys: ['c'],
              help: 'make one row with the edits of both',
              hint: 'combine',
              run: () => decide(dispute, { combine: true }),
            },
          ]
        : []),
      ...(dispute.takesText ? [{ keys: ['e'], help: 'write a new text', hint: 'write', run: write }] : []),
      { keys: ['s'], help: 'skip it for now', hint: 'skip', run: () => decide(dispute, undefined) },
    ];
  };
  const finish = async (): Promise<void> => {
    if (decisions.size === 0 || (await shell.attempt(() => commit(decisions)))) shell.back();
  };
  const summary: Line[] = [
    [],
    [
      toned(
        'bold',
        disputes.length === 0
          ? ' Nothing to settle.'
          : ` ${count(decisions.size, 'decision')}. Press enter to commit, or u to go back.`,
      ),
    ],
    ...(current ? [] : disputes).flatMap((dispute) => [
      [],
      [` ${dispute.title}`],
      ...hanging(['   '], outcomeOf(dispute, steps.get(dispute.id)), width - 1),
    ]),
  ];
  const lines = current
    ? [
        ...disputeLines(current, samples, width),
        [],
        [toned('dim', ` Press a side's number to take it, or b to ${current.both}.`)],
      ]
    : summary;
  const hidden = Math.max(0, lines.length - height);
  const bindings: Binding[] = [
    ...(current ? choosing(current) : [{ keys: ['enter'], help: 'commit the decisions', hint: 'commit', run: finish }]),
    { keys: ['u'], help: 'undo the last step', hint: 'undo', run: () => go(taken.slice(0, -1)) },
    ...listBindings(offset, hidden + 1, height, setOffset).map((binding, index) =>
      index === 0 && hidden > 0 ? { ...binding, shown: '↑↓', hint: 'scroll' } : binding,
    ),
  ];
  const mayLeave = async (): Promise<boolean> =>
    decisions.size === 0 || shell.confirm(`Leave, and lose ${count(decisions.size, 'decision')} not yet committed?`);
  const note = current ? `${steps.size + 1} of ${disputes.length}` : 'Summary';
  return <Frame title={title} note={note} body={lines.slice(offset)} bindings={bindings} mayLeave={mayLeave} />;
}
