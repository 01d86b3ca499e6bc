import { apply } from '../../store/operations/apply.ts';
import { readInput } from '../../store/operations/files.ts';
import { messageOf, TqlError } from '../../tql/errors.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';

function parsePatch(file: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const line = text.slice(0, position ? Number(position) : undefined).split('\n').length;
    throw new TqlError(
      'invalid_patch',
      `${file}, line ${line}: this is not valid JSON`,
      'a patch is an array of operations, as `tqlstore diff --patch` prints',
    );
  }
}

export default command<{ message?: string }>({
  usage: 'apply <trace> <file>',
  summary: 'apply an RFC 6902 patch from a file or -, wholly or not at all',
  flags: [MESSAGE],
  examples: ['apply sales fix.json'],
  writes: true,
  async run(cli, [trace, file = '-'], { message }) {
    const patch = parsePatch(
      file === '-' ? 'standard input' : file,
      new TextDecoder().decode(await readInput(file, () => process.stdin)),
    );
    await cli.printCommit(await apply(cli.workspace, { trace, patch, message }));
  },
});
