import { apply } from '../../store/operations/apply.ts';
import { readInput } from '../../store/operations/files.ts';
import { readPatch } from '../../store/operations/read-patch.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';

export default command<{ message?: string }>({
  usage: 'apply <trace> <file>',
  summary: 'apply an RFC 6902 patch from a file or -, wholly or not at all',
  flags: [MESSAGE],
  examples: ['apply sales fix.json'],
  writes: true,
  async run(cli, [trace, file = '-'], { message }) {
    const bytes = await readInput(file, () => process.stdin);
    const patch = readPatch(cli.workspace, file === '-' ? 'standard input' : file, bytes);
    await cli.printCommit(await apply(cli.workspace, { trace, patch, message }));
  },
});
