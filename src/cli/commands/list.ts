import { list } from '../../store/operations/list.ts';
import { grid } from '../../tui/text/grid.ts';
import { toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';

export default command({
  usage: 'list',
  summary: 'list the traces',
  examples: ['list'],
  async run(cli) {
    await cli.report(await list(cli.workspace), (traces) => {
      const rows = traces.map(({ trace, branch, documents, rows, columns, defined, conflicts }) => [
        toned('name', trace),
        branch,
        documents,
        rows,
        columns,
        defined,
        conflicts,
      ]);
      const header = ['trace', 'branch', 'documents', 'rows', 'columns', 'defined', 'conflicts'];
      return rows.length > 0
        ? grid(rows, { width: cli.width, header })
        : [['no traces yet; `tqlstore commit .` makes them']];
    });
  },
});
