import { findRemote } from '../../sync/operations/remotes.ts';
import { sync } from '../../sync/operations/sync.ts';
import { command } from '../command.ts';
import { ONLY_TRACES, SHARE_NEW } from '../flags.ts';
import { disagreementSummary } from '../output/disagreements.ts';
import { mergeLines } from '../output/merges.ts';
import { idleLine, pushLines } from '../output/pushes.ts';
import { followUp } from '../settling.ts';

export default command<{ trace?: string[]; shareNew?: boolean }>({
  usage: 'sync [remote]',
  summary: 'commit, pull and push, again if another writer came between; exits 1 on conflicts',
  flags: [ONLY_TRACES, SHARE_NEW],
  examples: ['sync'],
  writes: true,
  async run(cli, [remote], { trace: traces, shareNew }) {
    const { name } = findRemote(cli.workspace, remote);
    const { failures, ...result } = await sync(cli.workspace, { ...cli.connection, remote, traces, shareNew });
    const lines = [
      ...result.pulled.flatMap((pulled) => mergeLines(pulled, name, cli.width)),
      ...pushLines(result.pushed, result, name),
    ];
    const idle = idleLine(
      result.skipped.length > 0 ? 'nothing else is new' : 'already up to date',
      findRemote(cli.workspace, name),
    );
    await cli.report(
      { results: lines, failures },
      () => [...(lines.length > 0 ? lines : [idle]), ...disagreementSummary(result.disagreements, cli.width)],
      result,
    );
    await followUp(cli, result.pulled);
  },
});
