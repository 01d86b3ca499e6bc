import { clone } from '../../sync/operations/clone.ts';
import { command } from '../command.ts';
import { ONLY_TRACES } from '../flags.ts';
import { mergeLines } from '../output/merges.ts';
import { followUp } from '../settling.ts';

export default command<{ trace?: string[]; memoryOnly?: boolean }>({
  usage: 'clone <url> [dir]',
  summary: 'make a workspace from a remote, with its working files',
  flags: [ONLY_TRACES, ['--memory-only', 'never send this remote a table']],
  examples: ['clone git@git.example.com:data/meanings.git', 'clone /srv/meanings.git finance --trace sales'],
  writes: true,
  async run(cli, [url = '', given], { trace: traces, memoryOnly }) {
    const dir = given ?? (/([^/:\\]+?)(?:\/?\.git)?\/*$/.exec(url)?.[1]?.replace(/^\.+$/, '') || 'traces');
    const { workspace, ...batch } = await clone({
      ...cli.workspaceOptions(dir),
      ...cli.connection,
      url,
      traces,
      memoryOnly,
    });
    cli.opened = workspace;
    await cli.report(batch, (results) => [
      ...results.flatMap((result) => mergeLines(result, 'origin', cli.width)),
      [`workspace ready in ${dir}`],
    ]);
    await followUp(cli, batch.results);
  },
});
