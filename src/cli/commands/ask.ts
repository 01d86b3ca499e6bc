import { type AskOptions, ask } from '../../store/operations/ask.ts';
import { answer } from '../../store/operations/questions.ts';
import type { Notice } from '../../store/operations/workspace.ts';
import type { AskResult } from '../../tql/ask/ask.ts';
import { unique, uniqueBy } from '../../tql/collections.ts';
import { formatRatio, formatUncertainty } from '../../tql/model/score.ts';
import { answerBlocks, scoredRange } from '../../tui/text/answers.ts';
import { grid } from '../../tui/text/grid.ts';
import { hanging, type Line, toned } from '../../tui/text/line.ts';
import type { Cli } from '../cli.ts';
import { command } from '../command.ts';
import { DRY_RUN, MESSAGE } from '../flags.ts';
import { questionLines } from '../output/questions.ts';
import { shellWord } from '../output/results.ts';

const MOST_LISTED = 16;
/** A period as `filters` has it, with an instant at either end. */
const PERIOD = /^\d{4}-\S+T\S+ <= | < \d{4}-\S+T\S+$|^MONTH\(/;

function conjunction(filters: string[]): string {
  return filters.map((filter) => (filters.length > 1 && / or /i.test(filter) ? `(${filter})` : filter)).join(' and ');
}

/** How the question was read: each formula once, the filters that it does not show, and what was given. */
function readingLines({ formula, task, answers, settled, terms }: AskResult, width: number): Line[] {
  // Formulas that differ only in their dates are told apart by the filters.
  const undated = (text: string): string => text.replace(/'\d{4}-\d\d-\d\d(T[^']*)?'/g, '');
  const isRead = answers.some((answer) => undated(answer.formula) === undated(formula));
  const rivals = isRead
    ? uniqueBy([formula, ...answers.map((answer) => answer.formula)], undated).slice(1, MOST_LISTED)
    : [];
  const used = unique(answers.map((entry) => conjunction(entry.filters)))
    .sort((a, b) => Number(!a) - Number(!b))
    .slice(0, MOST_LISTED);
  const isShown =
    used.every((filter) => PERIOD.test(filter) && !filter.includes(' and ')) &&
    (rivals.length > 0 || answers.every((answer) => answer.formula === formula));
  const filters = used.some(Boolean) && !isShown ? used.map((filter) => filter || 'any row') : [];
  const aside = (label: string, text: string): Line[] =>
    hanging([toned('dim', label.padStart(7)), ' '], [toned('dim', text)], width);
  return [
    [formula, toned('dim', task ? `  (task ${task})` : '')],
    ...rivals.map((rival) => [toned('dim', 'or '), rival]),
    ...filters.flatMap((filter, index) => aside(index === 0 ? 'where' : 'or', filter)),
    ...terms.flatMap(({ phrase, meaning }) => aside('given', `${phrase}: ${meaning}`)),
    ...settled.flatMap(({ trigger, response }) => aside('given', `${trigger}: ${response}`)),
  ];
}

function resultLines(result: AskResult, width: number): Line[] {
  const { answers, score, nextQuestion, doubts } = result;
  const isOneBreakdown = answers.length === 1 && answers[0]?.rows !== undefined;
  const measures = [
    ...(isOneBreakdown ? [] : [['range', scoredRange(result)]]),
    ['interpretations', String(score.interpretations)],
    ['uncertainty ratio', formatUncertainty(score, doubts.length)],
    ...(doubts.length > 0 && answers.length === 1
      ? []
      : [['missing certainty ratio', formatRatio(score.missingCertaintyRatio)]]),
  ];
  return [
    ...readingLines(result, width),
    [],
    ...answerBlocks(result, width).flatMap((block) => [...block, []]),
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
  summary: 'read a question in English, compute every answer that the open doubts allow, and score them',
  flags: [
    ['--task <name>', 'take the formula from this row of @tasks'],
    ['--formula <formula>', "in place of the words, such as SUM(amount) WHERE status = 'paid' BY region"],
    ['--timezone <zone>', "yours; without it, @context's, or else the machine's"],
    ['--strict', 'exit 1 if there is more than one answer'],
    ['--certain', 'exit 1 unless there is one answer, and no doubt about it'],
    DRY_RUN,
    MESSAGE,
  ],
  examples: [
    'ask sales "How much was sold yesterday?"',
    'ask sales "Average amount by region in Q1 2025"',
    'ask sales "Margin last month" --formula "SUM(profit) / SUM(amount)"',
  ],
  writes: true,
  async run(cli, [trace = '', question = ''], { strict, certain, ...flags }) {
    for (;;) {
      const result = await askOnce(cli, { ...flags, trace, question });
      await cli.print(result, () => resultLines(result, cli.width));
      const { nextQuestion: next } = result;
      // A question of an older revision, which a task in SQL may read, can no longer be answered.
      const id = next && 'revision' in next && next.revision !== undefined ? undefined : next?.id;
      // That of a task in SQL may be another trace's.
      const asker = next && 'trace' in next ? String(next.trace) : trace;
      const option =
        id && cli.isInteractive && !strict && !certain && !flags.dryRun
          ? await cli.prompt('Your answer (enter to skip): ')
          : '';
      if (!id || option === '') {
        if (id && !flags.dryRun) cli.hint(`tqlstore answer ${shellWord(asker)} ${id} 1`);
        return cli.found(
          Number((strict === true && result.answers.length > 1) || (certain === true && !result.certain)),
        );
      }
      await answer(cli.workspace, { trace: asker, id, option });
      await cli.write(['\n']);
    }
  },
});
