import { openDocument } from '../../store/operations/show.ts';
import { command } from '../command.ts';
import { documentLines } from '../output/facets.ts';

export default command({
  usage: 'show <trace> [rev]',
  summary: 'show one document',
  examples: ['show sales', 'show sales 3 --json'],
  async run(cli, [name, revision]) {
    const { trace, document } = openDocument(cli.workspace, { trace: name, revision });
    await cli.page(
      () => document.toDocument(),
      () => documentLines(document, trace, cli.width),
    );
  },
});
