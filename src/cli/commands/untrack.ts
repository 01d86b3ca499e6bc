import { untrack } from '../../store/operations/move.ts';
import { command } from '../command.ts';

export default command({
  usage: 'untrack <trace>',
  summary: 'stop tracing a file or following a workbook, keeping its history and its files',
  examples: ['untrack scratch.csv'],
  async run(cli, [trace = '']) {
    const result = await untrack(cli.workspace, { trace });
    await cli.print(result, () => [
      [`${result.trace} is no longer tracked; committing it by name resumes its history`],
    ]);
  },
});
