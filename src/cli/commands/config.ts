import { type Configuration, configure } from '../../store/operations/configure.ts';
import { TqlError } from '../../tql/errors.ts';
import { unknownName } from '../../tql/wording.ts';
import { grid } from '../../tui/text/grid.ts';
import { command } from '../command.ts';

function parseSetting(name: string | undefined, value: string | undefined): Partial<Configuration> {
  if (name !== undefined && name !== 'author' && name !== 'recall')
    throw unknownName('setting', name, ['author', 'recall']);
  if (value === undefined) return {};
  if (name === 'author') return { author: value };
  if (!/^(on|off|true|false)$/.test(value)) throw new TqlError('usage', `recall cannot be "${value}"`, 'use on or off');
  return { recall: value === 'on' || value === 'true' };
}

export default command({
  usage: 'config [setting] [value]',
  summary: "show or change the store's settings: author and recall",
  examples: ['config author "finance <finance@example.com>"', 'config recall off'],
  async run(cli, [name, value]) {
    const settings = await configure(cli.workspace, parseSetting(name, value));
    const rows = [
      ['author', settings.author || '(not set)'],
      ['recall', settings.recall ? 'on' : 'off'],
    ];
    await cli.print(settings, () =>
      grid(
        rows.filter(([key]) => key === (name ?? key)),
        { width: cli.width },
      ),
    );
  },
});
