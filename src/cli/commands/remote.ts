import { addRemote, listRemotes, type RemoteInfo, removeRemote, setRemote } from '../../sync/operations/remotes.ts';
import { TqlError } from '../../tql/errors.ts';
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
        if (memoryOnly)
          cli.hint(`the first \`tqlstore push ${name}\` marks it, so that its clones send no table either`);
      },
    }),
    command<{ memoryOnly?: boolean; tables?: boolean }>({
      usage: 'set <remote>',
      summary: 'say whether a remote is sent tables, here and by a mark on it',
      flags: [
        ['--memory-only', 'nobody is to send it a table'],
        ['--tables', 'lift that; each teammate who has seen the mark runs this too'],
      ],
      examples: ['remote set origin --memory-only', 'remote set origin --tables'],
      async run(cli, [name = ''], { memoryOnly = false, tables = false }) {
        if (memoryOnly === tables)
          throw new TqlError('usage', 'say what the remote is for', 'give either --memory-only or --tables');
        const remote = await setRemote(cli.workspace, { ...cli.connection, name, memoryOnly });
        await cli.print(remote, () => remoteLines([remote]));
        if (tables) cli.hint(`the next push sends every row of the tables to ${remote.name}`);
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
