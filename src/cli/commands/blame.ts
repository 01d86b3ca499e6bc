import { type BlameEntry, blame } from '../../store/operations/blame.ts';
import { describeStructure } from '../../tql/dictionary/dictionary.ts';
import { isInferred } from '../../tql/model/authorship.ts';
import { cell } from '../../tql/model/facets.ts';
import { shorten } from '../../tql/wording.ts';
import { shortAuthor, shortTime } from '../../tui/text/figures.ts';
import { grid } from '../../tui/text/grid.ts';
import { toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';

const TELLING = ['definition', 'user_response', 'value', 'formula', 'ambiguity_risk'];

function gist({ facet, values }: BlameEntry): string {
  const text =
    facet === 'structure' ? describeStructure(values) : TELLING.map((column) => cell(values, column)).find(Boolean);
  return `${text ?? ''}${text && isInferred(values) ? ' (inferred)' : ''}`;
}

export default command({
  usage: 'blame <trace> [column]',
  summary: 'show who last changed each note, and when',
  examples: ['blame sales amount'],
  async run(cli, [trace, column]) {
    const entries = await blame(cli.workspace, { trace, column });
    const rows = entries
      .filter(gist)
      .map((entry) => [
        toned('name', `@${entry.facet}[${shorten(entry.row, 30)}]`),
        entry.document,
        toned('dim', shortTime(entry.time)),
        shortAuthor(entry.author),
        gist(entry),
      ]);
    await cli.page(
      () => entries,
      () => grid(rows, { width: cli.width, wraps: true }),
    );
  },
});
