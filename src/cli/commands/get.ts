import { find } from '../../store/operations/get.ts';
import { cell, rowOf } from '../../tql/model/facets.ts';
import { grid } from '../../tui/text/grid.ts';
import { toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';
import { documentLines, tableLines } from '../output/facets.ts';
import { jsonArray } from '../output/streams.ts';

export default command<{ where?: string }>({
  usage: 'get <reference>',
  summary: 'print a cell as plain text, or rows as a table',
  flags: [['--where <condition>', 'only the rows that meet a condition']],
  examples: [
    "get 'sales.csv@meaning[amount].definition'",
    `get sales.csv@table --where "status='failed'"`,
    "get 'sales.csv$diff(0,1).@context[0]'",
  ],
  async run(cli, [reference = ''], { where }) {
    const found = await find(cli.workspace, { reference, where });
    const { width } = cli;
    switch (found.kind) {
      case 'document':
        return cli.page(
          () => found.document.toDocument(),
          () => documentLines(found.document, reference, width),
        );
      case 'patch':
        return cli.write(jsonArray(found.value));
      case 'cell':
        // A script gets the cell exactly; a terminal is shown its control characters.
        if (!cli.json && !process.stdout.isTTY) return cli.write([`${found.value}\n`]);
        return cli.print(found.value, () => found.value.split(/\r?\n/).map((line) => [line]));
      case 'row':
        return cli.print(found.value, () =>
          grid(
            found.columns.map((name) => [toned('dim', name), cell(found.value, name)]),
            { width, wraps: true },
          ),
        );
      default: {
        const values = function* (): Generator<unknown> {
          for (const cells of found.rows) yield found.kind === 'column' ? cells[0] : rowOf(found.columns, cells);
        };
        return cli.json
          ? cli.write(jsonArray(values()))
          : cli.page(
              () => null,
              () => tableLines(found.columns, found.rows, width),
            );
      }
    }
  },
});
