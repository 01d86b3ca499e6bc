import { command } from '../command.ts';
import { toJson } from '../output/streams.ts';
import { eventLine, WATCH_FLAGS, type WatchFlags, watchUntilStopped } from '../watching.ts';

export default command<WatchFlags>({
  usage: 'watch [dir...]',
  summary: 'trace folders in the foreground, with one line an event',
  flags: WATCH_FLAGS,
  examples: ['watch data --sync 60'],
  run: (cli, dirs, flags) =>
    watchUntilStopped(cli.workspace.with({ onProgress: undefined }), dirs, flags, (event) => {
      void (cli.json ? cli.write([`${toJson(event)}\n`]) : cli.print(event, () => [eventLine(event)]));
    }),
});
