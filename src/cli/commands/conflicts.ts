import { conflicts } from '../../store/operations/conflicts.ts';
import { groupBy } from '../../tql/collections.ts';
import { count } from '../../tql/wording.ts';
import { type Line, toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';
import { conflictLines } from '../output/merges.ts';
import { hintAtResolving } from '../settling.ts';

export default command({
  usage: 'conflicts [trace]',
  summary: 'list unresolved conflicts; exits 1 if there are any',
  examples: ['conflicts sales'],
  async run(cli, [name]) {
    const all = await conflicts(cli.workspace, { trace: name });
    const lines = (): Line[] =>
      [...groupBy(all, ({ trace }) => trace)].flatMap(([trace, open]) => [
        [toned('name', trace), `  ${count(open.length, 'conflict')}`],
        ...open.flatMap((conflict) => conflictLines(conflict, cli.width)),
        [],
      ]);
    await cli.page(() => all, all.length > 0 ? lines : () => [['no conflicts']]);
    cli.found(all.length);
    if (all[0]) hintAtResolving(cli, all[0].trace, all[0]);
  },
});
