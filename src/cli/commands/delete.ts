import { remove } from '../../store/operations/edit.ts';
import { command, MESSAGE } from '../command.ts';
import { printCommit } from '../output/results.ts';

export default command<{ message?: string }>({
  usage: 'delete <reference>',
  summary: 'delete a row, clear a cell, or drop a column of the table',
  flags: [MESSAGE],
  examples: ["delete 'sales.csv@context[0]'"],
  writes: true,
  async run(cli, [reference = ''], { message }) {
    await printCommit(cli, await remove(cli.workspace, { reference, message }));
  },
});
