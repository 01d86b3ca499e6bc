import { move } from '../../store/operations/move.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';

export default command<{ message?: string }>({
  usage: 'mv <trace> <path>',
  summary: 'rename a trace and its files, keeping its history',
  flags: [MESSAGE],
  examples: ['mv sales.csv archive/sales-2024.csv'],
  writes: true,
  async run(cli, [trace, path = ''], { message }) {
    await cli.printCommit(await move(cli.workspace, { trace, path, message }));
  },
});
