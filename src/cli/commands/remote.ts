import { addRemote, listRemotes, type RemoteInfo, removeRemote } from '../../sync/operations/remotes.ts';
import { grid } from '../../tui/text/grid.ts';
import { type Line, toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';

function remoteLines(remotes: RemoteInfo[]): Line[] {
  const rows = remotes.map(({ name, url, memoryOnly }) => [toned('name', name), url, memoryOnly ? 'memory only' : '']);
  return rows.length > 0 ? grid(rows, { width: Number.POSITIVE_INFINITY }) : [['no remotes']];
}

export default command({
  usage: 'remote',
  summary: 'manage the git repositories that traces are shared through',
  examples: ['remote list'],
  subcommands: [
    command<{ memoryOnly?: boolean }>({
      usage: 'add <name> <url>',
      summary: 'add a remote: https, ssh or a path',
      flags: [['--memory-only', 'send it published notes, and never a table']],
      examples: ['remote add origin git@git.example.com:data/meanings.git'],
      async run(cli, [name = '', url = ''], { memoryOnly }) {
        const remote = await addRemote(cli.workspace, { name, url, memoryOnly });
        await cli.print(remote, () => remoteLines([remote]));
      },
    }),
    command({
      usage: 'list',
      summary: 'list the remotes',
      examples: ['remote list'],
      async run(cli) {
        const remotes = await listRemotes(cli.workspace);
        await cli.print(remotes, () => remoteLines(remotes));
      },
    }),
    command({
      usage: 'remove <remote>',
      summary: 'forget a remote; local traces stay',
      examples: ['remote remove origin'],
      async run(cli, [name = '']) {
        await cli.print(await removeRemote(cli.workspace, { name }), () => [[`removed ${name}`]]);
      },
    }),
  ],
});
