import { audit, auditPage } from '../../store/operations/audit.ts';
import { writeOutput } from '../../store/operations/files.ts';
import { TqlError } from '../../tql/errors.ts';
import { auditLines } from '../../tui/text/audit.ts';
import type { Line } from '../../tui/text/line.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';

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
