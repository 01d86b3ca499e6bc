import { switchBranch } from '../../store/operations/branch.ts';
import { toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';

export default command({
  usage: 'switch <trace> <branch>',
  summary: 'change to a branch, and rewrite the working files',
  examples: ['switch sales audit'],
  writes: true,
  async run(cli, [trace, branch = '']) {
    const result = await switchBranch(cli.workspace, { trace, branch });
    await cli.print({ ...result, branch }, () => [
      [toned('name', result.trace), `  on ${branch}, at document ${result.document}`],
    ]);
  },
});
