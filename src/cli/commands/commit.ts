import { commit } from '../../store/operations/commit.ts';
import { parseList } from '../../tql/model/list.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';
import { commitLines } from '../output/results.ts';
import { SPLITTING_FLAGS, type SplittingFlags, splittingOptions } from '../splitting.ts';

interface Flags extends SplittingFlags {
  message?: string;
  key?: string;
  encoding?: string;
  asIs?: boolean;
  sheet?: string[];
}

export default command<Flags>({
  usage: 'commit [path...]',
  summary: 'record files, folders or workbooks, new ones too; with no path, every changed trace',
  flags: [
    MESSAGE,
    [
      '--as-is',
      'record a stale save as it stands, also after it was merged, or a file without the fields that the tql tool dropped',
    ],
    ['--sheet <sheet...>', 'of a workbook, trace only these sheets'],
    ['--key <columns>', 'the columns that identify a row, as a,b'],
    ['--encoding <name>', 'such as utf-8, windows-1252, macintosh, cp850 or shift_jis'],
    ...SPLITTING_FLAGS,
  ],
  examples: [
    'commit .',
    'commit sales.csv --key order_id -m "March export"',
    'commit survey.csv --quote single --header-lines 2',
    'commit budget.xlsx --sheet Sales Costs',
  ],
  writes: true,
  async run(cli, paths, { message, key, encoding, asIs, sheet, ...flags }) {
    const batch = await commit(cli.workspace, {
      ...splittingOptions(flags),
      message,
      encoding,
      asIs,
      paths,
      sheets: sheet,
      key: key === undefined ? undefined : parseList(key),
    });
    const changed = batch.results.filter((result) => result.changed);
    await cli.report(batch, () => (changed.length > 0 ? commitLines(changed, cli.width) : [['nothing to commit']]));
    if (paths.length === 0 && changed.length + batch.failures.length === 0)
      cli.hint('`tqlstore commit .` also traces new files');
  },
});
