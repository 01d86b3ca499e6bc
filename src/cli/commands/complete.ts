import { branches } from '../../store/operations/branch.ts';
import { TraceView } from '../../store/operations/browse.ts';
import { EXPORT_FORMATS } from '../../store/operations/export.ts';
import { traceNames } from '../../store/operations/list.ts';
import { sheetNames } from '../../store/operations/sheets.ts';
import { listRemotes } from '../../sync/operations/remotes.ts';
import { CHARACTER_NAMES } from '../../tql/csv/options.ts';
import { FACETS } from '../../tql/model/facets.ts';
import { termsIn } from '../../tql/model/terms.ts';
import type { Cli } from '../cli.ts';
import { type Command, command, nameOf } from '../command.ts';
import { GLOBAL_FLAGS } from '../flags.ts';

type Words = readonly string[];

/** The values that fit a placeholder such as `<column>`, given the trace that the line names. */
async function valuesFor(cli: Cli, placeholder: string, trace: string | undefined): Promise<Words> {
  const traces = (): Words => traceNames(cli.workspace);
  const revisions = async (): Promise<Words> => (await branches(cli.workspace, { trace })).map(({ branch }) => branch);
  const sources: Record<string, () => Words | Promise<Words>> = {
    trace: traces,
    reference: traces,
    column: () => new TraceView(cli.workspace, trace).document().columns,
    phrase: () => termsIn(new TraceView(cli.workspace, trace).document().notes).map(({ phrase }) => phrase),
    rev: revisions,
    branch: revisions,
    remote: async () => (await listRemotes(cli.workspace)).map(({ name }) => name),
    sheet: () => sheetNames(cli.workspace, trace ?? ''),
    facet: () => FACETS,
    format: () => EXPORT_FORMATS,
    delimiter: () => [...Object.keys(CHARACTER_NAMES.delimiter), 'spaces'],
    quote: () => Object.keys(CHARACTER_NAMES.quote),
    escape: () => Object.keys(CHARACTER_NAMES.escape),
    shell: () => ['bash', 'zsh', 'fish'],
    setting: () => ['author', 'recall'],
  };
  return sources[placeholder.replace(/\W/g, '')]?.() ?? [];
}

async function candidates(cli: Cli, commands: readonly Command[], typed: string[], current: string): Promise<Words> {
  let choices = commands;
  let spec: Command | undefined;
  const flags = (): string[] => [...(spec?.flags ?? []), ...GLOBAL_FLAGS].map(([text]) => text);
  const placeholderOf = (word: string | undefined): string | undefined =>
    flags()
      .find((text) => text.split(/,? /).includes(word ?? ''))
      ?.match(/<.*>/)?.[0];
  const args: string[] = [];
  for (const [index, word] of typed.entries()) {
    if (typed[index - 1] === '-C') process.chdir(word);
    if (word.startsWith('-') || placeholderOf(typed[index - 1])) continue;
    if (choices.length === 0) args.push(word);
    else {
      spec = choices.find((choice) => nameOf(choice) === word);
      choices = spec?.subcommands ?? [];
    }
  }
  if (current.startsWith('-')) return [...flags().flatMap((text) => text.match(/--[\w-]+/) ?? []), '--help'];
  const placeholders = spec?.usage.split(' ').slice(1) ?? [];
  const placeholder =
    placeholderOf(typed.at(-1)) ?? placeholders[args.length] ?? placeholders.find((text) => text.includes('...'));
  // A new branch's name is anyone's guess, and one to delete is not.
  if (placeholder === '[name]' && spec && nameOf(spec) === 'branch' && typed.includes('--delete'))
    return valuesFor(cli, 'branch', args[0]);
  if (placeholder) return valuesFor(cli, placeholder, args[0]);
  return choices.filter(({ hidden }) => !hidden).map(nameOf);
}

/** It is handed the way to load the commands, being one of them itself. */
export function completeCommand(loadCommands: () => Promise<Command[]>): Command {
  return command({
    usage: '__complete [word...]',
    summary: 'print what could complete the last word',
    examples: ['__complete -- define sales am'],
    hidden: true,
    async run(cli, written) {
      const words = written.map((word) => word.replace(/^['"]|['"]$/g, '').replace(/\\(.)/g, '$1'));
      const current = words.pop() ?? '';
      const fitting = (await candidates(cli, await loadCommands(), words, current)).filter(
        (text) => text.startsWith(current) && !/\p{Cc}/u.test(text),
      );
      await cli.write(fitting.map((text) => `${text}\n`));
    },
  });
}
