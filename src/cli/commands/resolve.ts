import { type Choice, resolve } from '../../store/operations/conflicts.ts';
import { TqlError } from '../../tql/errors.ts';
import { command } from '../command.ts';
import { MESSAGE, wholeNumber } from '../flags.ts';

interface Flags {
  all?: boolean;
  ours?: boolean;
  theirs?: boolean;
  take?: string;
  both?: boolean;
  combine?: boolean;
  value?: string;
  message?: string;
}

function choiceOf({ ours, theirs, take, both, combine, value }: Flags): Choice {
  const side = wholeNumber('--take', take);
  const given: (Choice | false | undefined)[] = [
    ours && { side: 'ours' },
    theirs && { side: 'theirs' },
    side !== undefined && { take: side },
    both && { both },
    combine && { combine },
    value !== undefined && { value },
  ];
  const [choice, another] = given.filter(Boolean);
  if (!choice || another)
    throw new TqlError(
      'usage',
      'say how to resolve it, in one way',
      'give one of --ours, --theirs, --take N, --both, --combine and --value text',
    );
  return choice;
}

export default command<Flags>({
  usage: 'resolve <trace> [id]',
  summary: 'settle a conflict, or all of them, for everyone',
  flags: [
    ['--all', 'every conflict of the trace'],
    ['--ours', 'what this workspace held before the merge'],
    ['--theirs', 'the other side'],
    ['--take <n>', 'a side by its number, from 1'],
    ['--both', 'both texts or, in the table, both rows'],
    ['--combine', 'one row with the edits of both, where the merge could not tell that they are one'],
    ['--value <text>', 'a new text'],
    MESSAGE,
  ],
  examples: ['resolve sales 7f3a --take 1', 'resolve sales --all --theirs'],
  writes: true,
  async run(cli, [trace, id], flags) {
    if ((id === undefined) !== Boolean(flags.all))
      throw new TqlError('usage', "give either a conflict's id or --all", '`tqlstore conflicts` lists the ids');
    const choice = choiceOf(flags);
    const which = id === undefined ? { all: choice } : { choices: { [id]: choice } };
    await cli.printCommit(await resolve(cli.workspace, { trace, message: flags.message, ...which }));
  },
});
