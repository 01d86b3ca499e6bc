import { type LogEntry, log } from '../../store/operations/log.ts';
import { headline } from '../../tql/message.ts';
import { passedOver, shortAuthor, shortTime } from '../../tui/text/figures.ts';
import { graphRows } from '../../tui/text/graph.ts';
import { grid } from '../../tui/text/grid.ts';
import { type Line, toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';
import { wholeNumber } from '../flags.ts';

interface Flags {
  maxCount?: string;
  column?: string;
  graph?: boolean;
  full?: boolean;
}

function logLines(entries: LogEntry[], showsTrace: boolean, { graph: showsGraph, full }: Flags, width: number): Line[] {
  const parents = new Map(entries.map((entry) => [entry.commit, entry.parents]));
  const graph = showsGraph
    ? graphRows(
        entries.map(({ commit }) => commit),
        (commit) => parents.get(commit) ?? [],
      )
    : [];
  const rows = entries.map(({ trace, document, commit, time, author, message, unreadable }, index) => [
    ...graph.slice(index, index + 1),
    ...(showsTrace ? [toned('name', trace)] : []),
    document,
    toned('warn', commit.slice(0, 7)),
    toned('dim', shortTime(time)),
    shortAuthor(author),
    (full ? message.replace(/\s*\n\s*/g, ' ') : headline(message)) + passedOver(unreadable),
  ]);
  return grid(rows, { width, wraps: true });
}

export default command<Flags>({
  usage: 'log [trace]',
  summary: 'show history, newest first; of all traces where none is named',
  flags: [
    ['-n, --max-count <n>', 'only the newest n documents'],
    ['--column <column>', "only documents that changed this column's cells or notes"],
    ['--graph', 'draw how documents branch and merge'],
    ['--full', 'show whole messages, with all that each document erased'],
  ],
  examples: ['log sales -n 5', 'log sales --column amount'],
  async run(cli, [trace], flags) {
    const { maxCount, column } = flags;
    const entries = await log(cli.workspace, { trace, column, limit: wholeNumber('-n', maxCount) });
    await cli.page(
      () => entries,
      () => logLines(entries, trace === undefined, flags, cli.width),
    );
  },
});
