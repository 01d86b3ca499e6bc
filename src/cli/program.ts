import { Command as Commander, CommanderError } from 'commander';
import { toTqlError } from '../store/operations/failure.ts';
import { TqlError } from '../tql/errors.ts';
import { unknownName } from '../tql/wording.ts';
import { Cli } from './cli.ts';
import { type Command, nameOf } from './command.ts';
import { version } from './environment.ts';
import { GLOBAL_FLAGS } from './flags.ts';
import { hintForOtherWord } from './other-words.ts';
import { GROUPS, loadCommands } from './registry.ts';

function wire(parent: Commander, spec: Command, cli: Cli): void {
  const wired = parent.command(spec.usage, { hidden: spec.hidden }).description(spec.summary);
  const group = Object.entries(GROUPS).find(([, loaders]) => !parent.parent && Object.hasOwn(loaders, nameOf(spec)));
  if (group) wired.helpGroup(`${group[0]}:`);
  for (const [flags, description] of spec.flags ?? []) wired.option(flags, description);
  wired.addHelpText('after', `\nExamples:\n${spec.examples.map((example) => `  tqlstore ${example}`).join('\n')}`);
  for (const subcommand of spec.subcommands ?? []) wire(wired, subcommand, cli);
  if (!spec.run) return;
  wired.action(async () => {
    await spec.run?.(cli, wired.args, wired.opts());
    if (spec.writes && cli.opened) await (await import('../store/operations/gc.ts')).gcIfDue(cli.opened);
  });
}

function usageError({ code, message }: CommanderError, words: string[], commands: Command[]): TqlError {
  const isHelp = words[0] === 'help' && words.length > 1;
  const name = words[Number(isHelp)] ?? '';
  const names = commands.filter(({ hidden }) => !hidden).map(nameOf);
  if ((code === 'commander.unknownCommand' || isHelp) && !names.includes(name)) {
    const { message, hint } = unknownName('command', name, names);
    return new TqlError('usage', message, hintForOtherWord(name) ?? hint);
  }
  const [problem = '', suggestion] = message.replace(/^error: /, '').split('\n');
  const help = `see \`tqlstore ${names.includes(name) ? `${name} ` : ''}--help\``;
  return new TqlError(
    'usage',
    code === 'commander.help' ? 'name a command' : problem,
    suggestion?.replace(/^\(Did(.*)\)$/, 'did$1') ?? help,
  );
}

/** Runs a command line, and returns its exit code. Only the command that is named is loaded. */
export async function main(argv: string[]): Promise<number> {
  const cli = new Cli();
  const ending = argv.indexOf('--');
  cli.json = argv.slice(0, ending < 0 ? undefined : ending).includes('--json');
  const words = argv.filter((word, index) => !word.startsWith('-') && argv[index - 1] !== '-C');
  const commands = await loadCommands(words[0]);
  const program = new Commander('tqlstore')
    .description('Version control for the meaning of data')
    .version(version())
    .exitOverride()
    .configureOutput({ outputError: () => {} })
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (subcommand) => subcommand.name() })
    .addHelpText('after', '\nExample:\n  tqlstore init && tqlstore commit . && tqlstore questions')
    .on('option:C', (dir: string) => process.chdir(dir));
  for (const [flags, description] of GLOBAL_FLAGS) program.option(flags, description);
  program.commandsGroup('Help:').helpCommand('help [command]', 'show the flags and examples of a command');
  for (const spec of commands) wire(program, spec, cli);
  try {
    // A query may begin with a comment, which is no flag.
    const given = argv.map((word) => (words[0] === 'sql' && /^--.*\n/.test(word) ? ` ${word}` : word));
    await program.parseAsync(given, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) await cli.fail(toTqlError(error));
    else if (error.exitCode !== 0) await cli.fail(usageError(error, words, commands));
  }
  return cli.exitCode;
}
