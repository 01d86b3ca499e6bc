import { merge, mergeFrom } from '../../store/operations/merge.ts';
import { TqlError } from '../../tql/errors.ts';
import { command } from '../command.ts';
import { DRY_RUN, MESSAGE } from '../flags.ts';
import { mergeLines } from '../output/merges.ts';
import { followUp } from '../settling.ts';

export default command<{ from?: string; dryRun?: boolean; message?: string }>({
  usage: 'merge <trace> [rev]',
  summary: "merge a branch cell by cell, or another trace's notes by column; exits 1 on conflicts",
  flags: [['--from <trace>', 'another trace, or a .tql file, whose notes are merged'], DRY_RUN, MESSAGE],
  examples: ['merge sales audit', 'merge february --from january'],
  writes: true,
  async run(cli, [trace, revision], { from, ...flags }) {
    const source = from ?? revision;
    if (source === undefined || (from && revision))
      throw new TqlError('usage', 'give either a revision or --from', 'as in: tqlstore merge sales audit');
    const result = from
      ? await mergeFrom(cli.workspace, { ...flags, trace, from })
      : await merge(cli.workspace, { ...flags, trace, revision: source });
    await cli.print(result, () => mergeLines(result, source, cli.width));
    await followUp(cli, [result], flags.dryRun);
  },
});
