import { gc } from '../../store/operations/gc.ts';
import { count } from '../../tql/wording.ts';
import { command } from '../command.ts';

export default command({
  usage: 'gc',
  summary: 'compact the store',
  examples: ['gc'],
  async run(cli) {
    const result = await gc(cli.workspace);
    await cli.print(result, () => [
      [result.packed > 0 ? `packed ${count(result.packed, 'object')}` : 'the store is already compact'],
    ]);
  },
});
