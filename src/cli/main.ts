import { systemCode, toTqlError } from '../store/operations/failure.ts';
import { Cli, EXIT } from './cli.ts';
import { main } from './program.ts';

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error) => {
  if (systemCode(error) === 'EPIPE') process.exit(EXIT.done);
  throw error;
});
process.on('uncaughtException', (error) => {
  void new Cli().fail(toTqlError(error));
  process.exit(EXIT.failed);
});
void main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
