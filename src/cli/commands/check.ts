import { check, type TraceViolation } from '../../store/operations/check.ts';
import { count } from '../../tql/wording.ts';
import { grid } from '../../tui/text/grid.ts';
import { type Line, toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';

const MOST_SHOWN = 100;

function violationLines(violations: TraceViolation[], width: number): Line[] {
  if (violations.length === 0) return [['no violations of confirmed @structure']];
  const rows = violations
    .slice(0, MOST_SHOWN)
    .map(({ trace, row, column, value, rule, expected }) => [
      toned('name', trace),
      row ?? '',
      column,
      toned('bad', value),
      `${rule}: ${expected}`,
    ]);
  const rest = violations.length > MOST_SHOWN ? '; --json lists more' : '';
  return [
    ...grid(rows, { width, header: ['trace', 'row', 'column', 'value', 'rule'] }),
    [`${count(violations.length, 'violation')}${rest}`],
  ];
}

export default command({
  usage: 'check [trace]',
  summary: 'validate tables against their confirmed @structure; exits 1 on a violation',
  examples: ['check'],
  async run(cli, [trace]) {
    const batch = await check(cli.workspace, { trace });
    await cli.report(batch, (violations) => violationLines(violations, cli.width));
    cli.found(batch.results.length);
  },
});
