import { type AskOptions, ask } from '../../store/operations/ask.ts';
import { answer } from '../../store/operations/questions.ts';
import type { Notice } from '../../store/operations/workspace.ts';
import type { AskResult } from '../../tql/ask/ask.ts';
import type { Answer } from '../../tql/ask/outcomes.ts';
import { unique } from '../../tql/collections.ts';
import { formatRatio, formatUncertainty, isAmount } from '../../tql/model/score.ts';
import { bar, figure } from '../../tui/text/figures.ts';
import { grid } from '../../tui/text/grid.ts';
import { hanging, type Line, toned } from '../../tui/text/line.ts';
import type { Cli } from '../cli.ts';
import { command } from '../command.ts';
import { DRY_RUN, MESSAGE } from '../flags.ts';
import { questionLines } from '../output/questions.ts';
import { shellWord } from '../output/results.ts';

const BAR_WIDTH = 16;
const MOST_ANSWERS = 16;
const MOST_GROUPS = 20;
const MOST_BREAKDOWNS = 4;

function conjunction(filters: string[]): string {
  return filters.map((filter) => (filters.length > 1 && / or /i.test(filter) ? `(${filter})` : filter)).join(' and ');
}

function chosen({ choices }: Answer, varying: string[]): string {
  return choices.flatMap(({ id, option }) => (varying.includes(id) ? option : [])).join(' · ');
}

function breakdownLines(answer: Answer, varying: string[], width: number): Line[] {
  const { rows = [] } = answer;
  const figures = rows.slice(0, MOST_GROUPS).map((row) => figure(row.at(-1) ?? null));
  const digits = Math.max(...figures.map(({ length }) => length));
  const cells = figures.map((text, at) => [
    toned('bold', text.padStart(digits)),
    (rows[at] ?? [])
      .slice(0, -1)
      .map((label) => label || '(none)')
      .join(' · '),
  ]);
  const title = chosen(answer, varying);
  return [
    ...(title ? hanging(['  '], [`${title}:`], width) : []),
    ...grid(cells, { width, indent: title ? '    ' : '  ', wraps: true }),
    ...(rows.length > MOST_GROUPS
      ? [[toned('dim', `    ${rows.length - MOST_GROUPS} more; --json has them all`)]]
      : []),
  ];
}

function answerLines(answers: Answer[], varying: string[], width: number): Line[] {
  const greatest = Math.max(...answers.map(({ value }) => Math.abs(Number(value))));
  const hasBars = answers.length > 1 && answers.every(({ value }) => value === null || isAmount(value));
  const shown = answers.length > MOST_ANSWERS ? [...answers.slice(0, MOST_ANSWERS - 1), ...answers.slice(-1)] : answers;
  const digits = Math.max(...shown.map(({ value }) => figure(value).length));
  const rows = shown.map((answer) => [
    toned('bold', figure(answer.value).padStart(digits)),
    toned('name', hasBars ? bar(answer.value, greatest, BAR_WIDTH) : ''),
    chosen(answer, varying),
  ]);
  const rest =
    answers.length > shown.length
      ? [[toned('dim', `  ${answers.length - shown.length} more lie between the last two; --json has them all`)]]
      : [];
  return [...grid(rows, { width, indent: '  ', wraps: true }), ...rest];
}

function resultLines(
  { formula, task, answers, score, nextQuestion, questions, settled, doubts }: AskResult,
  width: number,
): Line[] {
  const used = unique(answers.map((entry) => conjunction(entry.filters)))
    .sort((a, b) => Number(!a) - Number(!b))
    .slice(0, MOST_ANSWERS);
  const filters = used.some(Boolean) ? used.map((filter) => filter || 'any row') : [];
  const varying = questions.map(({ id }) => id);
  const breakdowns = answers.filter(({ rows }) => rows);
  const plain = answers.filter(({ rows }) => !rows);
  const measures = [
    ['range', score.min === score.max ? figure(score.min) : `${figure(score.min)} to ${figure(score.max)}`],
    ['interpretations', String(score.interpretations)],
    ['uncertainty ratio', formatUncertainty(score, doubts.length)],
    ...(doubts.length > 0 && answers.length === 1
      ? []
      : [['missing certainty ratio', formatRatio(score.missingCertaintyRatio)]]),
  ];
  return [
    [formula, toned('dim', task ? `  (task ${task})` : '')],
    ...filters.flatMap((filter, index) =>
      hanging([toned('dim', index === 0 ? '  where ' : '     or ')], [toned('dim', filter)], width),
    ),
    ...settled.flatMap(({ trigger, response }) =>
      hanging([toned('dim', '  given ')], [toned('dim', `${trigger}: ${response}`)], width),
    ),
    [],
    ...breakdowns.slice(0, MOST_BREAKDOWNS).flatMap((entry) => [...breakdownLines(entry, varying, width), []]),
    ...(breakdowns.length > MOST_BREAKDOWNS
      ? [[toned('dim', `  ${breakdowns.length - MOST_BREAKDOWNS} more like these; --json has them all`)], []]
      : []),
    ...(plain.length > 0 ? [...answerLines(plain, varying, width), []] : []),
    ...doubts.flatMap((doubt) => hanging([toned('warn', 'doubt: ')], [doubt], width)),
    ...(doubts.length > 0 ? [[]] : []),
    ...grid(
      measures.map(([name = '', value = '']) => [toned('dim', name), value]),
      { width },
    ),
    ...(nextQuestion ? [[], ['Most worth answering:'], ...questionLines(nextQuestion, width)] : []),
  ];
}

/** Warnings wait for the result, so that one which it shows as a doubt is not said twice. */
async function askOnce(cli: Cli, options: AskOptions): Promise<AskResult> {
  const notices: Notice[] = [];
  let shown: string[] = [];
  try {
    const result = await ask(cli.workspace.with({ onNotice: (notice) => notices.push(notice) }), options);
    if (!cli.json) shown = result.doubts;
    return result;
  } finally {
    for (const notice of notices) if (!shown.includes(notice.message)) cli.notice(notice);
  }
}

export default command<{
  task?: string;
  formula?: string;
  timezone?: string;
  strict?: boolean;
  certain?: boolean;
  dryRun?: boolean;
  message?: string;
}>({
  usage: 'ask <trace> <question>',
  summary: 'log a question, compute every answer that the open doubts allow, and score them',
  flags: [
    ['--task <name>', 'take the formula from this row of @tasks'],
    ['--formula <formula>', "such as SUM(amount WHERE status = 'paid')"],
    ['--timezone <zone>', "yours; without it, @context's, or else the machine's"],
    ['--strict', 'exit 1 if there is more than one answer'],
    ['--certain', 'exit 1 unless there is one answer, and no doubt about it'],
    DRY_RUN,
    MESSAGE,
  ],
  examples: ['ask sales "How much was sold yesterday?" --formula "SUM(amount)"'],
  writes: true,
  async run(cli, [trace = '', question = ''], { strict, certain, ...flags }) {
    for (;;) {
      const result = await askOnce(cli, { ...flags, trace, question });
      await cli.print(result, () => resultLines(result, cli.width));
      const id = result.nextQuestion?.id;
      const option =
        id && cli.isInteractive && !strict && !certain && !flags.dryRun
          ? await cli.prompt('Your answer (enter to skip): ')
          : '';
      if (!id || option === '') {
        if (id && !flags.dryRun) cli.hint(`tqlstore answer ${shellWord(trace)} ${id} 1`);
        return cli.found(
          Number((strict === true && result.answers.length > 1) || (certain === true && !result.certain)),
        );
      }
      await answer(cli.workspace, { trace, id, option });
      await cli.write(['\n']);
    }
  },
});
