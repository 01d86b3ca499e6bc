import { branches, createBranch, deleteBranch, undeleteBranch } from '../../store/operations/branch.ts';
import { TqlError } from '../../tql/errors.ts';
import { count, few } from '../../tql/wording.ts';
import { grid } from '../../tui/text/grid.ts';
import { toned } from '../../tui/text/line.ts';
import type { Cli } from '../cli.ts';
import { command } from '../command.ts';
import { shellWord } from '../output/results.ts';

async function removeBranch(cli: Cli, trace: string, branch: string): Promise<void> {
  const result = await deleteBranch(cli.workspace, { trace, branch });
  const { commit, orphaned, remotes } = result;
  await cli.print(result, () => [
    [
      `deleted the branch ${branch}, which was at ${commit.slice(0, 7)}`,
      toned('warn', orphaned > 0 ? `, with ${count(orphaned, 'document')} that no other has` : ''),
      remotes.length > 0 ? `; the next push deletes it on ${few(remotes)}` : '',
    ],
  ]);
  if (orphaned > 0) cli.hint(`tqlstore branch ${shellWord(trace)} ${shellWord(branch)} --undelete brings it back`);
}

export default command<{ delete?: boolean; undelete?: boolean }>({
  usage: 'branch <trace> [name]',
  summary: "list a trace's branches, or make or delete one",
  flags: [
    ['--delete', 'delete it here, and on the remotes at the next push'],
    ['--undelete', 'bring back one that was deleted here'],
  ],
  examples: ['branch sales', 'branch sales audit', 'branch sales audit --delete'],
  async run(cli, [trace = '', branch], flags) {
    if (flags.delete || flags.undelete) {
      if (branch === undefined || flags.delete === flags.undelete)
        throw new TqlError(
          'usage',
          'name a branch, and give one of --delete and --undelete',
          `as in: tqlstore branch ${shellWord(trace)} audit --delete`,
        );
      if (flags.delete) return removeBranch(cli, trace, branch);
      return cli.print(await undeleteBranch(cli.workspace, { trace, branch }), () => [
        [`brought back the branch ${branch}`],
      ]);
    }
    if (branch !== undefined) {
      await cli.print(await createBranch(cli.workspace, { trace, branch }), () => [[`made the branch ${branch}`]]);
      return cli.hint(`tqlstore switch ${shellWord(trace)} ${shellWord(branch)}`);
    }
    const all = await branches(cli.workspace, { trace });
    const rows = all.map(({ branch: name, commit, current }) => [
      toned(current ? 'good' : undefined, `${current ? '*' : ' '} ${name}`),
      toned('warn', commit.slice(0, 7)),
    ]);
    return cli.print(all, () => grid(rows, { width: cli.width }));
  },
});
