import { command } from '../command.ts';
import { openUi } from '../open-ui.ts';

export default command({
  usage: 'ui [trace]',
  summary: 'browse history, settle conflicts and answer questions; ? lists the keys, q quits',
  examples: ['ui', 'ui sales'],
  writes: true,
  run: (cli, [trace]) => openUi(cli, trace),
});
