import { findRemote } from '../../sync/remote/remotes.ts';
import { sync } from '../../sync/remote/sync.ts';
import { command, TRACES } from '../command.ts';
import { followUp, mergeLines } from '../output/merges.ts';
import { pushLines, SHARE_NEW } from '../output/pushes.ts';

export default command<{ trace?: string[]; shareNew?: boolean }>({
  usage: 'sync [remote]',
  summary: 'commit, pull and push, again if another writer came between; exits 1 on conflicts',
  flags: [TRACES, SHARE_NEW],
  examples: ['sync'],
  writes: true,
  async run(cli, [remote], { trace: traces, shareNew }) {
    const { name } = findRemote(cli.workspace, remote);
    const { failures, ...result } = await sync(cli.workspace, { ...cli.connection, remote, traces, shareNew });
    const lines = [
      ...result.pulled.flatMap((pulled) => mergeLines(pulled, name, cli.width)),
      ...pushLines(result.pushed, result, name),
    ];
    await cli.report({ results: lines, failures }, () => (lines.length > 0 ? lines : [['already up to date']]), result);
    await followUp(cli, result.pulled);
  },
});
