import { revert } from '../../store/operations/revert.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';
import { conflictList } from '../output/merges.ts';
import { commitLines } from '../output/results.ts';
import { hintAtResolving } from '../settling.ts';

export default command<{ message?: string }>({
  usage: 'revert <trace> <rev>',
  summary: 'add a document that undoes one earlier document alone; exits 1 on conflicts',
  flags: [MESSAGE],
  examples: ['revert sales HEAD', 'revert sales 3'],
  writes: true,
  async run(cli, [trace, revision = ''], { message }) {
    const result = await revert(cli.workspace, { trace, revision, message });
    const { conflicts } = result;
    await cli.print(result, () => [...commitLines([result], cli.width), ...conflictList(conflicts, cli.width)]);
    if (conflicts[0]) hintAtResolving(cli, result.trace, conflicts[0]);
    cli.found(conflicts.length);
  },
});
