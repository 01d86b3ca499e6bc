import { revert } from '../../store/operations/revert.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';
import { conflictList } from '../output/merges.ts';
import { commitLines } from '../output/results.ts';
import { hintAtResolving } from '../settling.ts';

export default command<{ losses?: boolean; message?: string }>({
  usage: 'revert <trace> <rev>',
  summary: 'add a document that undoes one earlier document alone; exits 1 on conflicts',
  flags: [['--losses', 'undo only what a spreadsheet took from its cells, and keep its edits'], MESSAGE],
  examples: ['revert sales HEAD', 'revert sales 3', 'revert sales 3 --losses'],
  writes: true,
  async run(cli, [trace, revision = ''], flags) {
    const result = await revert(cli.workspace, { ...flags, trace, revision });
    const { conflicts } = result;
    await cli.print(result, () => [...commitLines([result], cli.width), ...conflictList(conflicts, cli.width)]);
    if (conflicts[0]) hintAtResolving(cli, result.trace, conflicts[0]);
    cli.found(conflicts.length);
  },
});
