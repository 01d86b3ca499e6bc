import { restore } from '../../store/operations/restore.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';

export default command<{ message?: string; discard?: boolean }>({
  usage: 'restore <trace> <rev>',
  summary: 'add a document equal to an old one',
  flags: [MESSAGE, ['--discard', 'throw away edits in the working files, which are otherwise committed first']],
  examples: ['restore sales 3', 'restore sales HEAD --discard'],
  writes: true,
  async run(cli, [trace, revision = ''], { message, discard }) {
    await cli.printCommit(await restore(cli.workspace, { trace, revision, message, discard }));
  },
});
