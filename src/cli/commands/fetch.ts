import { fetch } from '../../sync/operations/fetch.ts';
import { grid } from '../../tui/text/grid.ts';
import { toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';
import { ONLY_TRACES } from '../flags.ts';

export default command<{ trace?: string[] }>({
  usage: 'fetch [remote]',
  summary: 'download traces and digests, without merging',
  flags: [ONLY_TRACES],
  examples: ['fetch'],
  writes: true,
  async run(cli, [remote], { trace: traces }) {
    await cli.report(await fetch(cli.workspace, { ...cli.connection, remote, traces }), (results) => {
      const rows = results.map(({ trace, branch, commit }) => [
        toned('name', trace ?? 'a digest of notes'),
        branch ?? '',
        toned('warn', commit.slice(0, 7)),
      ]);
      return rows.length > 0 ? grid(rows, { width: cli.width }) : [['nothing new']];
    });
  },
});
