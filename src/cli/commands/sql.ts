import { readInput } from '../../store/operations/files.ts';
import { sql } from '../../store/operations/sql.ts';
import { writeCsv } from '../../tql/export/csv.ts';
import { shellPath } from '../../tql/shell-word.ts';
import type { SqlResult } from '../../tql/sql/answers.ts';
import type { Line } from '../../tui/text/line.ts';
import { sqlLines } from '../../tui/text/results.ts';
import { command } from '../command.ts';
import { seconds } from '../flags.ts';
import { questionLines } from '../output/questions.ts';

const MOST_ROWS = 10_000;

function resultLines(result: SqlResult, width: number): Line[] {
  const { nextQuestion: next } = result;
  return [
    ...sqlLines(result, width, MOST_ROWS),
    ...(next ? [[], [`Most worth answering, in ${next.trace}:`], ...questionLines(next, width)] : []),
  ];
}

export default command<{ strict?: boolean; certain?: boolean; table?: boolean; timezone?: string; timeout?: string }>({
  usage: 'sql <query>',
  summary: 'run one SELECT over traces, under every interpretation of the questions that it touches',
  flags: [
    ['--strict', 'exit 1 if there is more than one result'],
    ['--certain', 'exit 1 unless there is one result, and no doubt about it'],
    ['--table', 'print a table also to a pipe, in place of CSV'],
    ['--timezone <zone>', 'whose days count, such as Europe/Oslo'],
    ['--timeout <seconds>', 'stop after this long'],
  ],
  examples: [
    'sql "SELECT region, sum(amount) FROM sales GROUP BY region"',
    `sql 'FROM sales EXCEPT FROM "sales@HEAD~1"'`,
    'sql - --certain < report.sql > report.csv',
  ],
  async run(cli, [written = ''], { strict, certain, table, timezone, timeout }) {
    const query =
      written === '-' ? (await readInput('-', () => process.stdin)).toString().replace(/^\uFEFF/, '') : written;
    const result = await sql(cli.workspace, { query, timezone, timeoutSeconds: seconds('--timeout', timeout) });
    const { columns, answers, doubts, nextQuestion: next } = result;
    const [only, other] = answers;
    const isPiped = !(cli.json || table || process.stdout.isTTY);
    if (isPiped && other)
      cli.notice({ level: 'warning', trace: undefined, message: 'the query has several results, so this is not CSV' });
    if (isPiped && only && !other) {
      for (const { trace, trigger, response } of result.settled)
        cli.notice({ level: 'info', trace, message: `given ${trigger}: ${response}` });
      for (const message of doubts) cli.notice({ level: 'warning', trace: undefined, message });
      await cli.write(writeCsv(columns, only.rows));
    } else
      await cli.page(
        () => result,
        () => resultLines(result, cli.width),
      );
    if (next && next.revision === undefined) cli.hint(`tqlstore answer ${shellPath(next.trace)} ${next.id} 1`);
    cli.found(Number((strict === true && answers.length > 1) || (certain === true && !result.certain)));
  },
});
