import { questions } from '../../store/operations/questions.ts';
import { groupBy } from '../../tql/collections.ts';
import { count } from '../../tql/wording.ts';
import { type Line, toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';
import { questionLines } from '../output/questions.ts';
import { shellWord } from '../output/results.ts';

export default command<{ all?: boolean }>({
  usage: 'questions [trace]',
  summary: 'list the open clarifying questions',
  flags: [['--all', 'also those that are answered or dismissed']],
  examples: ['questions sales'],
  async run(cli, [name], { all }) {
    const found = await questions(cli.workspace, { trace: name, all });
    const lines = (): Line[] =>
      [...groupBy(found, ({ trace }) => trace)].flatMap(([trace, own]) => [
        [toned('bold', trace), `  ${count(own.length, 'question')}`],
        ...own.flatMap((question) => [[], ...questionLines(question, cli.width)]),
        [],
      ]);
    await cli.page(() => found, found.length > 0 ? lines : () => [['no open questions']]);
    if (found[0]) cli.hint(`tqlstore answer ${shellWord(found[0].trace)} ${found[0].id} 1`);
  },
});
