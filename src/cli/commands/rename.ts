import { rename } from '../../store/operations/rename.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';

export default command<{ deny?: boolean; message?: string }>({
  usage: 'rename <trace> <column> <new-name>',
  summary: 'rename a column with its notes, or state that a saved file did',
  flags: [['--deny', 'the new column is another one, and gives the notes back'], MESSAGE],
  examples: ['rename sales amount amount_gross', 'rename sales is_test is_refunded --deny'],
  writes: true,
  async run(cli, [trace, from = '', to = ''], flags) {
    await cli.printCommit(await rename(cli.workspace, { ...flags, trace, from, to }));
  },
});
