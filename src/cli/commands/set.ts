import { set } from '../../store/operations/cells.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';

export default command<{ message?: string }>({
  usage: 'set <reference> <value>',
  summary: 'set one cell of any facet',
  flags: [MESSAGE],
  examples: ["set 'sales.csv@structure[amount].minValue' 0", "set 'sales.csv@table[12].amount' 250"],
  writes: true,
  async run(cli, [reference = '', value = ''], { message }) {
    await cli.printCommit(await set(cli.workspace, { reference, value, message }));
  },
});
