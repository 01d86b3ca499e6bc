import { type Healed, heal } from '../../sync/operations/heal.ts';
import { findRemote } from '../../sync/operations/remotes.ts';
import { shortAuthor } from '../../tui/text/figures.ts';
import { type Line, toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';
import { DRY_RUN } from '../flags.ts';
import { mergeLines } from '../output/merges.ts';
import { followUp } from '../settling.ts';

function healedLine({ trace, branch, commit, author, reason }: Healed, dryRun = false): Line {
  const what = `${commit.slice(0, 7)} by ${shortAuthor(author)}, on the branch ${branch}`;
  return [toned('name', trace), `  ${dryRun ? 'would set' : 'set'} aside ${what}: ${reason}`];
}

export default command<{ dryRun?: boolean }>({
  usage: 'heal <trace> [remote]',
  summary: 'set aside a commit on a remote that was made with git and cannot be read, and pull',
  flags: [DRY_RUN],
  examples: ['heal sales', 'heal sales origin --dry-run'],
  writes: true,
  async run(cli, [trace = '', remote], { dryRun }) {
    const { name } = findRemote(cli.workspace, remote);
    const { healed, ...batch } = await heal(cli.workspace, { ...cli.connection, trace, remote, dryRun });
    const lines = (): Line[] => [
      ...healed.map((branch) => healedLine(branch, dryRun)),
      ...batch.results.flatMap((result) => mergeLines(result, name, cli.width)),
    ];
    const report = (): Line[] =>
      healed.length > 0 ? lines() : [[`nothing to heal: every branch of it on ${name} can be read`]];
    await cli.report(batch, report, { healed, pulled: batch.results });
    await followUp(cli, batch.results, dryRun);
  },
});
