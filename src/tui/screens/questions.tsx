import { type ReactElement, useRef, useState } from 'react';
import { ask } from '../../store/operations/ask.ts';
import { answer } from '../../store/operations/questions.ts';
import { systemZone } from '../../store/operations/system-zone.ts';
import { term } from '../../store/operations/terms.ts';
import { type AskResult, askAgain } from '../../tql/ask/ask.ts';
import { byImpact } from '../../tql/ask/impact.ts';
import { groupRanges } from '../../tql/ask/ranges.ts';
import { TqlError } from '../../tql/errors.ts';
import { isOpen, type Question, readQuestions } from '../../tql/model/question.ts';
import { formatUncertainty, positionOf } from '../../tql/model/score.ts';
import { count, few } from '../../tql/wording.ts';
import { useShell } from '../shell/context.ts';
import { Frame } from '../shell/frame.tsx';
import { useKeyed, useLoaded, useScroll, useTrace } from '../shell/hooks.ts';
import { type Binding, clamp, digitKeys, listBindings } from '../shell/keys.ts';
import { traceBindings } from '../shell/routes.ts';
import { breakdownLines, scoredRange } from '../text/answers.ts';
import { grid } from '../text/grid.ts';
import { fit, hanging, highlight, type Line, toned } from '../text/line.ts';

type Asked = AskResult & { question: string };

const MOST_DOUBTS = 3;

/** The answers that are left, drawn on the widest range that this question has had on the screen. */
function rangeLines(asked: Asked, [least, greatest]: [number, number], width: number): Line[] {
  const { score, answers, certain } = asked;
  const length = width - 2;
  const at = (value: string | null): number =>
    Math.round(((positionOf(value ?? '0') - least) / (greatest - least || 1)) * (length - 1));
  const marks = new Set(answers.flatMap(({ value }) => (value ? at(value) : [])));
  const from = at(score.min);
  const to = at(score.max);
  const span = Array.from({ length: to - from + 1 }, (_, step) => (marks.has(from + step) ? '●' : '━')).join('');
  return [
    [
      ' ',
      toned('dim', '·'.repeat(from)),
      toned(certain ? 'good' : 'warn', span),
      toned('dim', '·'.repeat(Math.max(0, length - 1 - to))),
    ],
    [` ${count(answers.length, 'answer')}: ${scoredRange(asked)} `],
  ];
}

/** The last question, how it was read, and its answers. */
function askedLines(asked: Asked, widest: [number, number], width: number, height: number): Line[] {
  const { question, formula, score, answers, columns, doubts } = asked;
  const [breakdown] = groupRanges(answers, columns);
  const hasPlain = answers.some(({ rows }) => !rows);
  return [
    [' ', toned('bold', question), toned('dim', `   uncertainty ${formatUncertainty(score, doubts.length)}`)],
    fit([' ', toned('dim', formula)], width),
    ...(hasPlain && score.min !== null ? rangeLines(asked, widest, width) : []),
    ...(hasPlain && score.min === null ? [[' no value']] : []),
    ...(breakdown ? breakdownLines(breakdown.groups, width, { most: Math.max(2, Math.floor(height / 3)) }) : []),
    ...doubts.slice(0, MOST_DOUBTS).map((doubt) => fit([toned('warn', ' doubt: '), doubt], width)),
    [],
  ];
}

function refusalLines({ message }: TqlError, width: number): Line[] {
  const [problem = '', ...rest] = message.split('\n');
  return [
    ...hanging([' '], [toned('bad', problem)], width),
    ...rest.slice(0, MOST_DOUBTS).map((line) => fit([' ', line], width)),
    [toned('dim', ' n asks again, f with a formula, and t teaches a term')],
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
  const asked = useLoaded(trace.head, () => askAgain(document, systemZone(), trace.name), { keepsLast: true });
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

  const [refusal, setRefusal] = useState<TqlError>();
  const answered = asked ? askedLines(asked, widest.current.range, width, height) : [];
  const range = refusal ? refusalLines(refusal, width) : answered;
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
    shell.attempt(async () => {
      setRefusal(undefined);
      return `Recorded in document ${(await answer(workspace, { trace: name, id, ...choice })).document}`;
    });
  const replying = ({ id, options }: Question): Binding[] => {
    const write = async (): Promise<unknown> => {
      const option = await shell.prompt('Answer');
      return option && reply(id, { option });
    };
    return [
      {
        ...digitKeys(options),
        help: 'choose that option',
        hint: 'answer',
        run: (option) => reply(id, { option }),
      },
      { keys: ['e'], help: 'type an answer, such as a time zone or a currency code', run: write },
      { keys: ['x'], help: 'dismiss it as not relevant', hint: 'dismiss', run: () => reply(id, { dismiss: true }) },
    ];
  };
  const askAnother = async (withFormula: boolean): Promise<void> => {
    const question = await shell.prompt('Ask the data');
    const formula = question && withFormula ? await shell.prompt('Formula') : undefined;
    if (!question || (withFormula && !formula)) return;
    setRefusal(undefined);
    await shell.attempt(async () => {
      try {
        return `Computed ${(await ask(workspace, { trace: name, question, formula })).formula}`;
      } catch (error) {
        if (!(error instanceof TqlError) || error.code !== 'not_found') throw error;
        setRefusal(error);
        return 'The question was not read';
      }
    });
  };
  const teach = async (): Promise<void> => {
    const phrase = await shell.prompt('Phrase');
    const meaning = phrase && (await shell.prompt('It stands for (a condition, a value or a formula)'));
    if (!phrase || !meaning) return;
    setRefusal(undefined);
    await shell.attempt(
      async () => `Recorded in document ${(await term(workspace, { trace: name, phrase, meaning })).document}`,
    );
  };
  const bindings: Binding[] = [
    ...(selected ? replying(selected) : []),
    ...listBindings(cursor, questions.length, visible, setCursor),
    { keys: ['n'], help: 'ask a new question, in plain English', hint: 'ask', run: () => askAnother(false) },
    { keys: ['f'], help: 'ask with a formula', hint: 'formula', run: () => askAnother(true) },
    { keys: ['t'], help: 'teach a term, such as "bulk orders" for units >= 4', hint: 'term', run: teach },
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
