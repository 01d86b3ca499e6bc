import { commit } from '../../store/operations/commit.ts';
import { DELIMITERS, delimiterName } from '../../tql/csv/dialect.ts';
import { parseList } from '../../tql/model/list.ts';
import { command } from '../command.ts';
import { MESSAGE, wholeNumber } from '../flags.ts';
import { commitLines } from '../output/results.ts';

interface Flags {
  message?: string;
  key?: string;
  delimiter?: string;
  encoding?: string;
  skipLines?: string;
  header?: boolean;
}

export default command<Flags>({
  usage: 'commit [path...]',
  summary: 'record files or folders, new ones too; with no path, every changed trace',
  flags: [
    MESSAGE,
    ['--key <columns>', 'the columns that identify a row, as a,b'],
    ['--delimiter <character>', 'one character, or comma, semicolon, tab or pipe'],
    ['--encoding <name>', 'such as utf-8, windows-1252, macintosh, cp850 or shift_jis'],
    ['--skip-lines <n>', 'how many lines lie above the header'],
    ['--header', 'the first record names the columns'],
    ['--no-header', 'the first record is data'],
  ],
  examples: ['commit .', 'commit sales.csv --key order_id -m "March export"'],
  writes: true,
  async run(cli, paths, { key, delimiter, skipLines, ...flags }) {
    const batch = await commit(cli.workspace, {
      ...flags,
      paths,
      key: key === undefined ? undefined : parseList(key),
      delimiter: DELIMITERS.find((known) => delimiterName(known) === delimiter) ?? delimiter?.replace('\\t', '\t'),
      skipLines: wholeNumber('--skip-lines', skipLines),
    });
    const changed = batch.results.filter((result) => result.changed);
    await cli.report(batch, () => (changed.length > 0 ? commitLines(changed, cli.width) : [['nothing to commit']]));
    if (paths.length === 0 && changed.length + batch.failures.length === 0)
      cli.hint('`tqlstore commit .` also traces new files');
  },
});
