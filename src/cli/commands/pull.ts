import { pull } from '../../sync/operations/pull.ts';
import { findRemote } from '../../sync/operations/remotes.ts';
import { count } from '../../tql/wording.ts';
import { command } from '../command.ts';
import { DRY_RUN, ONLY_TRACES } from '../flags.ts';
import { disagreementSummary } from '../output/disagreements.ts';
import { mergeLines } from '../output/merges.ts';
import { followUp } from '../settling.ts';

export default command<{ trace?: string[]; dryRun?: boolean }>({
  usage: 'pull [remote]',
  summary: 'fetch, and merge what is new; exits 1 on conflicts',
  flags: [ONLY_TRACES, DRY_RUN],
  examples: ['pull', 'pull origin --trace sales'],
  writes: true,
  async run(cli, [remote], { trace: traces, dryRun }) {
    const { name } = findRemote(cli.workspace, remote);
    const batch = await pull(cli.workspace, { ...cli.connection, remote, traces, dryRun });
    await cli.report(batch, (results) =>
      results.length > 0
        ? results.flatMap((result) => mergeLines(result, name, cli.width))
        : [[batch.skipped.length > 0 ? 'nothing else is new' : 'already up to date']],
    );
    // Its JSON is a list of merges, with no place for them.
    const report = disagreementSummary(batch.disagreements, cli.width);
    if (report.length > 0 && cli.json)
      cli.notice({
        level: 'warning',
        trace: name,
        message: `${count(batch.disagreements?.length ?? 0, 'disagreement')} among related traces; see \`tqlstore memory conflicts\``,
      });
    else if (report.length > 0) await cli.print(null, () => report);
    await followUp(cli, batch.results, dryRun);
  },
});
