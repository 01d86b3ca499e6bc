import { answer } from '../../store/operations/questions.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';

export default command<{ dismiss?: boolean; message?: string }>({
  usage: 'answer <trace> <id> [option]',
  summary: "answer a question by an option's number from 1, or by its text",
  flags: [['--dismiss', 'close it as not relevant'], MESSAGE],
  examples: ['answer sales 3c9e 2', 'answer sales 3c9e --dismiss'],
  writes: true,
  async run(cli, [trace, id = '', option], flags) {
    await cli.printCommit(await answer(cli.workspace, { ...flags, trace, id, option }));
  },
});
