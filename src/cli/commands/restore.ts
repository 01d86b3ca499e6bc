import { restore } from '../../store/operations/restore.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';

export default command<{ message?: string }>({
  usage: 'restore <trace> <rev>',
  summary: 'add a document equal to an old one',
  flags: [MESSAGE],
  examples: ['restore sales 3'],
  writes: true,
  async run(cli, [trace, revision = ''], { message }) {
    await cli.printCommit(await restore(cli.workspace, { trace, revision, message }));
  },
});
