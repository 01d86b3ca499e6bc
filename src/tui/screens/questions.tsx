import { type ReactElement, useRef, useState } from 'react';
import { ask } from '../../store/operations/ask.ts';
import { answer } from '../../store/operations/questions.ts';
import { systemZone } from '../../store/operations/system-zone.ts';
import { type AskResult, askAgain } from '../../tql/ask/ask.ts';
import { byImpact } from '../../tql/ask/impact.ts';
import { isOpen, type Question, readQuestions } from '../../tql/model/question.ts';
import { formatUncertainty, positionOf } from '../../tql/model/score.ts';
import { count, few } from '../../tql/wording.ts';
import { useShell } from '../shell/context.ts';
import { Frame } from '../shell/frame.tsx';
import { useKeyed, useLoaded, useScroll, useTrace } from '../shell/hooks.ts';
import { type Binding, clamp, listBindings } from '../shell/keys.ts';
import { traceBindings } from '../shell/routes.ts';
import { figure } from '../text/figures.ts';
import { grid } from '../text/grid.ts';
import { fit, hanging, highlight, type Line, toned } from '../text/line.ts';

type Asked = AskResult & { question: string };

const MOST_DOUBTS = 3;

/** The answers that are left, drawn on the widest range that this question has had on the screen. */
function rangeLines(
  { question, score, answers, certain, doubts }: Asked,
  [least, greatest]: [number, number],
  width: number,
): Line[] {
  const length = width - 2;
  const at = (value: string | null): number =>
    Math.round(((positionOf(value ?? '0') - least) / (greatest - least || 1)) * (length - 1));
  const figures = answers.flatMap(({ value, rows }) => rows?.map((row) => row.at(-1)) ?? [value]);
  const marks = new Set(figures.flatMap((value) => (value ? at(value) : [])));
  const groups = answers
    .find(({ rows }) => rows)
    ?.rows?.map((row) => `${row.slice(0, -1).join(' ') || '(none)'} ${figure(row.at(-1) ?? null)}`);
  const from = at(score.min);
  const to = at(score.max);
  const span = Array.from({ length: to - from + 1 }, (_, step) => (marks.has(from + step) ? '●' : '━')).join('');
  const range = score.min === score.max ? figure(score.min) : `${figure(score.min)} to ${figure(score.max)}`;
  return [
    [' ', toned('bold', question), toned('dim', `   uncertainty ${formatUncertainty(score, doubts.length)}`)],
    [
      ' ',
      toned('dim', '·'.repeat(from)),
      toned(certain ? 'good' : 'warn', span),
      toned('dim', '·'.repeat(Math.max(0, length - 1 - to))),
    ],
    [` ${count(answers.length, 'answer')}: ${range} `],
    ...(groups ? [fit([toned('dim', ' each: '), groups.join(' · ')], width)] : []),
    ...doubts.slice(0, MOST_DOUBTS).map((doubt) => fit([toned('warn', ' doubt: '), doubt], width)),
    [],
  ];
}

function detailLines({ question, evidence, options, columns, trigger }: Question, width: number): Line[] {
  return [
    [toned('dim', '─'.repeat(width))],
    ...hanging([' '], [toned('bold', question)], width),
    ...options.flatMap((option, index) => hanging(['  ', toned('selected', ` ${index + 1} `), ' '], [option], width)),
    [],
    ...hanging([toned('dim', ' About     ')], [few(columns, 8) || `"${trigger}"`], width),
    ...hanging([toned('dim', ' Evidence  ')], [evidence], width),
  ];
}

export function QuestionsScreen({ name }: { name: string }): ReactElement {
  const shell = useShell();
  const { workspace, width, height } = shell;
  const trace = useTrace(name);
  const document = useKeyed(trace.head, () => trace.document());
  const asked = useLoaded(trace.head, () => askAgain(document, systemZone()), { keepsLast: true });
  const widest = useRef({ question: '', range: [0, 0] as [number, number] });
  if (asked && asked.score.min !== null && asked.score.max !== null) {
    const known = widest.current.question === asked.question ? widest.current.range : [];
    const ends = [...known, positionOf(asked.score.min), positionOf(asked.score.max)];
    widest.current = { question: asked.question, range: [Math.min(...ends), Math.max(...ends)] };
  }
  const worthOf = (id: string): number | undefined => asked?.questions.find((other) => other.id === id)?.value;
  const open = useKeyed(trace.head, () =>
    byImpact(readQuestions(document.notes, document.columns).filter(isOpen), document),
  );
  const questions = open.toSorted((a, b) => (worthOf(b.id) ?? -1) - (worthOf(a.id) ?? -1));
  const [wanted, setCursor] = useState(0);
  const cursor = clamp(wanted, 0, questions.length - 1);
  const selected = questions[cursor];

  const range = asked && asked.score.min !== null ? rangeLines(asked, widest.current.range, width) : [];
  const detail = selected ? detailLines(selected, width) : [[' No open questions.']];
  const visible = Math.max(2, height - range.length - detail.length);
  const top = useScroll(cursor, questions.length, visible);
  const rows = questions.slice(top, top + visible).map(({ id, type, trigger }, row) => {
    const worth = worthOf(id);
    return [
      top + row === cursor ? '›' : ' ',
      type,
      toned('name', trigger),
      toned('dim', worth ? `removes ${Math.round(worth * 100)}% of the doubt` : ''),
    ];
  });
  const list = grid(rows, { width }).map((line, row) => (top + row === cursor ? highlight(fit(line, width)) : line));

  const reply = (id: string, choice: { option: string } | { dismiss: true }): Promise<boolean> =>
    shell.attempt(
      async () => `Recorded in document ${(await answer(workspace, { trace: name, id, ...choice })).document}`,
    );
  const replying = ({ id, options }: Question): Binding[] => {
    const digits = options.slice(0, 9).map((_, index) => String(index + 1));
    const write = async (): Promise<unknown> => {
      const option = await shell.prompt('Answer');
      return option && reply(id, { option });
    };
    return [
      {
        keys: digits,
        shown: digits.join(' '),
        help: 'choose that option',
        hint: 'answer',
        run: (option) => reply(id, { option }),
      },
      { keys: ['e'], help: 'type an answer, such as a time zone or a currency code', run: write },
      { keys: ['x'], help: 'dismiss it as not relevant', hint: 'dismiss', run: () => reply(id, { dismiss: true }) },
    ];
  };
  const askAnother = async (): Promise<void> => {
    const question = await shell.prompt('Ask the data');
    const formula = question && (await shell.prompt('Formula (blank for a matching task)'));
    if (!question || formula === undefined) return;
    await shell.attempt(
      async () =>
        `Computed ${(await ask(workspace, { trace: name, question, formula: formula || undefined })).formula}`,
    );
  };
  const bindings: Binding[] = [
    ...(selected ? replying(selected) : []),
    ...listBindings(cursor, questions.length, visible, setCursor),
    { keys: ['n'], help: 'ask a new question of the data', hint: 'ask', run: askAnother },
    ...traceBindings(shell.open, name, 'questions').map((binding) => ({ ...binding, hint: undefined })),
  ];
  return (
    <Frame
      title={`${trace.name} · Questions`}
      note={`${questions.length} open`}
      body={[...range, ...list, ...detail]}
      bindings={bindings}
    />
  );
}
