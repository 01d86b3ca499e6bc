import { diff, withDiff } from '../../store/operations/diff.ts';
import { changedFacets } from '../../tql/diff/changes.ts';
import { documentPatch } from '../../tql/diff/patch.ts';
import { diffLines } from '../../tui/text/diff.ts';
import { command } from '../command.ts';
import { jsonArray } from '../output/streams.ts';

export default command<{ patch?: boolean }>({
  usage: 'diff [trace] [from] [to]',
  summary: 'show cell-level changes; without "to", against the working files',
  flags: [['--patch', 'print the RFC 6902 patch that turns one `show --json` into the other']],
  examples: ['diff sales', 'diff sales 2 5', 'diff sales HEAD~1 HEAD --patch'],
  async run(cli, [trace, from, to], { patch }) {
    const options = { trace, from, to };
    if (patch) return withDiff(cli.workspace, options, (facets) => cli.write(jsonArray(documentPatch(facets))));
    if (cli.json) return cli.print(await diff(cli.workspace, options), () => []);
    return withDiff(cli.workspace, options, (facets) =>
      cli.page(
        () => null,
        () => (changedFacets(facets).length > 0 ? diffLines(facets, cli.width) : [['no cell changed']]),
      ),
    );
  },
});
