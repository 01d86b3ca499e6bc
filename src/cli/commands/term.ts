import { deleteTerm, term, terms } from '../../store/operations/terms.ts';
import { TqlError } from '../../tql/errors.ts';
import { grid } from '../../tui/text/grid.ts';
import { toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';

export default command<{ public?: boolean; private?: boolean; delete?: boolean; message?: string }>({
  usage: 'term <trace> [phrase] [meaning]',
  summary: 'list, show or teach what a phrase stands for in questions: a condition, a value or a formula',
  flags: [
    ['--public', 'let it into digests even if it quotes cells'],
    ['--private', 'take that back'],
    ['--delete', 'remove the term'],
    MESSAGE,
  ],
  examples: ['term sales "bulk orders" "units >= 4"', 'term sales margin "SUM(profit) / SUM(revenue)"', 'term sales'],
  writes: true,
  async run(cli, [trace, phrase, meaning], { message, ...flags }) {
    const given = [flags.public, flags.private, flags.delete].filter(Boolean).length;
    if (given > 1 || (given > 0 && phrase === undefined) || (flags.delete && meaning !== undefined))
      throw new TqlError(
        'usage',
        'give a phrase, and at most one of --public, --private and --delete',
        '--delete takes no meaning',
      );
    if (phrase !== undefined && flags.delete)
      return cli.printCommit(await deleteTerm(cli.workspace, { trace, phrase, message }));
    if (phrase !== undefined && (meaning !== undefined || given > 0)) {
      const isPublic = given > 0 ? flags.public === true : undefined;
      return cli.printCommit(await term(cli.workspace, { trace, phrase, meaning, public: isPublic, message }));
    }
    const found = await terms(cli.workspace, { trace, phrase });
    const rows = found.map((each) => [
      toned('name', each.phrase),
      toned(
        'dim',
        [each.source, !each.confirmed && 'not confirmed', each.public && 'public'].filter(Boolean).join(', '),
      ),
      each.meaning,
    ]);
    return cli.print(found, () =>
      rows.length > 0 ? grid(rows, { width: cli.width, wraps: true }) : [['no terms yet']],
    );
  },
});
