import { remove } from '../../store/operations/cells.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';

export default command<{ message?: string }>({
  usage: 'delete <reference>',
  summary: 'delete a row, clear a cell, or drop a column of the table',
  flags: [MESSAGE],
  examples: ["delete 'sales.csv@context[0]'"],
  writes: true,
  async run(cli, [reference = ''], { message }) {
    await cli.printCommit(await remove(cli.workspace, { reference, message }));
  },
});
