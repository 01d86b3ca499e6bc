import { set } from '../../store/operations/edit.ts';
import { command, MESSAGE } from '../command.ts';
import { printCommit } from '../output/results.ts';

export default command<{ message?: string }>({
  usage: 'set <reference> <value>',
  summary: 'set one cell of any facet',
  flags: [MESSAGE],
  examples: ["set 'sales.csv@structure[amount].minValue' 0", "set 'sales.csv@table[12].amount' 250"],
  writes: true,
  async run(cli, [reference = '', value = ''], { message }) {
    await printCommit(cli, await set(cli.workspace, { reference, value, message }));
  },
});
