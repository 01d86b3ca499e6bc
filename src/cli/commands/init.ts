import { initWorkspace } from '../../store/operations/workspace.ts';
import { command } from '../command.ts';

export default command({
  usage: 'init [dir]',
  summary: 'make a folder a workspace',
  examples: ['init', 'init reports'],
  async run(cli, [dir = '.']) {
    const { root } = await initWorkspace(cli.workspaceOptions(dir));
    await cli.print({ root }, () => [[`workspace ready in ${root}`]]);
    cli.hint('`tqlstore commit .` traces the tables in it');
  },
});
