import { type AuditResult, audit, auditPage } from '../../store/operations/audit.ts';
import { writeOutput } from '../../store/operations/files.ts';
import type { Risk } from '../../tql/audit/tasks.ts';
import { TqlError } from '../../tql/errors.ts';
import { formatUncertainty } from '../../tql/model/score.ts';
import { count } from '../../tql/wording.ts';
import { answerBlocks, scoredRange } from '../../tui/text/answers.ts';
import { shortTime } from '../../tui/text/figures.ts';
import { hanging, type Line, type Tone, toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';

const TONES: Record<Risk, Tone> = { none: 'good', low: 'warn', medium: 'warn', high: 'bad' };

function taskLines(audited: AuditResult['tasks'][number], width: number): Line[] {
  const { trace, task, formula, score, risk, doubts, assumptions, questions } = audited;
  const labelled = (label: string, line: Line): Line[] => hanging([toned('dim', `  ${label.padEnd(9)}`)], line, width);
  const range = scoredRange(audited);
  return [
    ...hanging([], [toned('name', trace), '  ', toned('bold', task), '  ', toned(TONES[risk], `risk ${risk}`)], width),
    ...hanging(['  '], [toned('dim', formula)], width),
    ...answerBlocks(audited, width).flatMap((block, at) => (at > 0 ? [[], ...block] : block)),
    ...(score.interpretations > 1
      ? labelled('range', [`${range}; uncertainty ratio ${formatUncertainty(score, doubts.length)}`])
      : []),
    ...assumptions.flatMap(({ about, text, author, confirmed }) =>
      labelled('assumes', [`${about}: ${text} `, toned('dim', `(${author}${confirmed ? '' : ', not confirmed'})`)]),
    ),
    ...doubts.flatMap((doubt) => labelled('doubt', [doubt])),
    ...questions.flatMap(({ id, trigger, question }) =>
      labelled('open', [toned('warn', id), ` ${trigger}: ${question}`]),
    ),
    [],
  ];
}

function auditLines({ tasks, signatures }: AuditResult, width: number): Line[] {
  const risky = tasks.filter(({ risk }) => risk !== 'none').length;
  return [
    ...tasks.flatMap((task) => taskLines(task, width)),
    [tasks.length > 0 ? `${count(tasks.length, 'task')}, ${risky} at risk` : 'no tasks to audit'],
    ...signatures.flatMap(({ trace, author, time, document, current }) =>
      hanging(
        [],
        [
          toned('name', trace),
          `  signed by ${author}, ${shortTime(time)}, in document ${document}: `,
          current ? toned('good', 'current') : toned('bad', 'out of date'),
        ],
        width,
      ),
    ),
  ];
}

export default command<{ sign?: boolean; html?: string; message?: string }>({
  usage: 'audit [trace]',
  summary: 'list each task with every answer, its risk and its assumptions; exits 1 if any is at risk',
  flags: [
    ['--sign', 'record that you accept this table, these notes and these ranges'],
    ['--html <file>', 'also write one self-contained page'],
    MESSAGE,
  ],
  examples: ['audit', 'audit sales --sign', 'audit --html audit.html'],
  writes: true,
  async run(cli, [trace], { html: file, ...flags }) {
    if (file === '-') throw new TqlError('usage', '--html needs a file', 'name one, such as audit.html');
    const options = { ...flags, trace };
    const { html, ...result } =
      file === undefined
        ? { ...(await audit(cli.workspace, options)), html: '' }
        : await auditPage(cli.workspace, options);
    if (file !== undefined) writeOutput(file, [html]);
    const lines = (): Line[] => [...auditLines(result, cli.width), ...(file === undefined ? [] : [[`wrote ${file}`]])];
    await cli.report({ results: [...result.tasks, ...result.signatures], failures: result.failures }, lines, result);
    if (result.tasks.length + result.failures.length === 0)
      cli.hint('add one with `tqlstore insert <trace> tasks name=… formula=…`');
    if (!flags.sign) cli.found(result.tasks.filter(({ risk }) => risk !== 'none').length);
  },
});
