import { status } from '../../store/operations/status.ts';
import { push } from '../../sync/operations/push.ts';
import { findRemote } from '../../sync/operations/remotes.ts';
import { few } from '../../tql/wording.ts';
import { command } from '../command.ts';
import { ONLY_TRACES, SHARE_NEW } from '../flags.ts';
import { idleLine, pushLines } from '../output/pushes.ts';

export default command<{ trace?: string[]; shareNew?: boolean }>({
  usage: 'push [remote]',
  summary: 'send committed documents, table rows included; never by force',
  flags: [ONLY_TRACES, SHARE_NEW],
  examples: ['push', 'push --trace sales'],
  async run(cli, [remote], { trace: traces, shareNew }) {
    const { name } = findRemote(cli.workspace, remote);
    const pushed = await push(cli.workspace, { ...cli.connection, remote, traces, shareNew });
    const { results, held, published, deleted } = pushed;
    const lines = pushLines(results, pushed, name);
    await cli.report(
      pushed,
      () => (lines.length > 0 ? lines : [idleLine('nothing to push', findRemote(cli.workspace, name))]),
      {
        pushed: results,
        held,
        published,
        deleted,
      },
    );
    const after = await status(cli.workspace);
    const unshared = after.traces.flatMap(({ trace, ignored, purged }) =>
      ignored || purged ? [trace, `${trace}.tql`] : [],
    );
    const changed = after.changed.filter((file) => !unshared.includes(file));
    if (changed.length > 0)
      cli.hint(`edits in ${few(changed)} are not committed, so they stayed here; \`tqlstore sync\` sends them too`);
  },
});
