import { define } from '../../store/operations/define.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';

export default command<{ message?: string }>({
  usage: 'define <trace> <column> <text>',
  summary: "set and confirm a column's meaning",
  flags: [MESSAGE],
  examples: ['define sales amount "Net of fees, in US dollars"'],
  writes: true,
  async run(cli, [trace, column = '', definition = ''], { message }) {
    await cli.printCommit(await define(cli.workspace, { trace, column, definition, message }));
  },
});
