import { command } from '../command.ts';

export default command<{ readOnly?: boolean }>({
  usage: 'mcp',
  summary: 'serve the workspace to language models over standard input and output',
  flags: [['--read-only', 'offer no tool that changes a trace']],
  examples: ['-C ~/data mcp --read-only'],
  async run(cli, _, { readOnly = false }) {
    const { serve } = await import('../mcp/server.ts');
    await serve(cli.workspace.with({ onProgress: undefined }), readOnly);
  },
});
