import { insert } from '../../store/operations/cells.ts';
import { TqlError } from '../../tql/errors.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';

function parseField(pair: string): [string, string] {
  const equals = pair.indexOf('=');
  if (equals < 1)
    throw new TqlError(
      'usage',
      `"${pair}" is not field=value`,
      'write it as key=team, and quote values that hold spaces',
    );
  return [pair.slice(0, equals), pair.slice(equals + 1)];
}

export default command<{ message?: string }>({
  usage: 'insert <trace> <facet> <field=value...>',
  summary: 'append a row to any facet',
  flags: [MESSAGE],
  examples: ['insert sales tasks name=revenue formula="SUM(amount)"'],
  writes: true,
  async run(cli, [trace, facet = '', ...pairs], { message }) {
    await cli.printCommit(
      await insert(cli.workspace, { trace, facet, fields: Object.fromEntries(pairs.map(parseField)), message }),
    );
  },
});
