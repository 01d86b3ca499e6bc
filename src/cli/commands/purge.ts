import { type PurgeResult, purge } from '../../sync/operations/purge.ts';
import { TqlError } from '../../tql/errors.ts';
import { shellPath } from '../../tql/shell-word.ts';
import { count, few } from '../../tql/wording.ts';
import { type Cell, grid } from '../../tui/text/grid.ts';
import { type Line, toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';

function purgeLines(result: PurgeResult, width: number): Line[] {
  const { trace, documents, branches, authors, remotes, files, copies, recallers, purged, failures } = result;
  const history =
    documents > 0
      ? `${count(documents, 'document')} by ${few(authors)}, on ${few(branches)}`
      : 'whatever is left of it';
  const row = (label: string, items: string[]): Cell[][] =>
    items.length > 0 ? [[toned('dim', label), items.join(', ')]] : [];
  return [
    [toned('name', trace), `  ${purged ? 'purged' : 'a purge would remove'} ${history}`],
    ...grid(
      [
        ...row('from', ['this machine', ...(failures.length > 0 ? [] : remotes)]),
        ...row('files that stay', files),
        ...row('traces with the same rows', copies),
        ...row('traces with notes from it', recallers),
      ],
      { width, indent: '  ', wraps: true },
    ),
  ];
}

export default command<{ yes?: boolean; local?: boolean }>({
  usage: 'purge <trace>',
  summary: "remove a trace's whole history here and from the remotes, for good; its files stay",
  flags: [
    ['--yes', 'do it; without this, name what would be removed and exit 2'],
    ['--local', 'only from this machine, leaving what the team has'],
  ],
  examples: ['purge salaries.csv', 'purge salaries.csv --yes'],
  async run(cli, [trace = ''], { yes, local }) {
    const result = await purge(cli.workspace, { ...cli.connection, trace, yes, local });
    const { failures, ...value } = result;
    const again = `tqlstore purge ${shellPath(result.trace)}${local ? ' --local' : ''} --yes`;
    const forAll = result.remotes.length > 0 ? ', and it goes for the whole team unless you add --local' : '';
    const unconfirmed = new TqlError(
      'unconfirmed',
      'nothing was removed, since a purge needs --yes',
      `\`${again}\` cannot be undone${forAll}`,
    );
    await cli.report(
      { results: [result], failures: yes ? failures : [{ trace: result.trace, error: unconfirmed }] },
      () => purgeLines(result, cli.width),
      value,
    );
    if (yes && result.remotes.length > 0)
      cli.hint(
        'teammates keep their copies until they purge too, and a host keeps deleted data for a while: treat any secret in it as known',
      );
  },
});
