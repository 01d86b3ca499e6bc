import type { AuditResult } from '../../store/operations/audit.ts';
import { placed, type Risk } from '../../tql/audit/tasks.ts';
import { formatUncertainty } from '../../tql/model/score.ts';
import { count } from '../../tql/wording.ts';
import { answerBlocks, scoredRange } from './answers.ts';
import { shortTime } from './figures.ts';
import { hanging, type Line, type Tone, toned } from './line.ts';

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
    ...assumptions.flatMap(({ about, trace: other, text, author, confirmed }) =>
      labelled('assumes', [
        `${placed(about, other)}: ${text} `,
        toned('dim', `(${author}${confirmed ? '' : ', not confirmed'})`),
      ]),
    ),
    ...doubts.flatMap((doubt) => labelled('doubt', [doubt])),
    ...questions.flatMap(({ id, trigger, trace: other, question }) =>
      labelled('open', [toned('warn', id), ` ${placed(trigger, other)}: ${question}`]),
    ),
    [],
  ];
}

export function auditLines({ tasks, signatures }: AuditResult, width: number): Line[] {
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
