import { branches, createBranch } from '../../store/operations/branch.ts';
import { grid } from '../../tui/text/grid.ts';
import { toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';
import { shellWord } from '../output/results.ts';

export default command({
  usage: 'branch <trace> [name]',
  summary: "list a trace's branches, or make one",
  examples: ['branch sales', 'branch sales audit'],
  async run(cli, [trace = '', branch]) {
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
