import { define } from '../../store/operations/edit.ts';
import { command, MESSAGE } from '../command.ts';
import { printCommit } from '../output/results.ts';

export default command<{ message?: string }>({
  usage: 'define <trace> <column> <text>',
  summary: "set and confirm a column's meaning",
  flags: [MESSAGE],
  examples: ['define sales amount "Net of fees, in US dollars"'],
  writes: true,
  async run(cli, [trace, column = '', definition = ''], { message }) {
    await printCommit(cli, await define(cli.workspace, { trace, column, definition, message }));
  },
});
