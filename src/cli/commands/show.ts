import { openRevision, warnOfConflicts } from '../../store/operations/show.ts';
import { command } from '../command.ts';
import { documentLines } from '../output/facets.ts';

export default command({
  usage: 'show <trace> [rev]',
  summary: 'show one document',
  examples: ['show sales', 'show sales 3 --json'],
  async run(cli, [name, revision]) {
    const { trace, snapshot } = openRevision(cli.workspace, { trace: name, revision });
    warnOfConflicts(trace, snapshot.conflicts);
    await cli.page(
      () => snapshot.toDocument(),
      () => documentLines(snapshot, trace.name, cli.width),
    );
  },
});
