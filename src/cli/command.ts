import { TqlError } from '../tql/errors.ts';
import type { Cli } from './cli.ts';

export type Flag = readonly [flags: string, description: string];

/** A command as data, from which come its wiring, its help, its completion and its entry in the reference. */
export interface Command {
  /** Its name and arguments, as in `log [trace]`. */
  usage: string;
  summary: string;
  flags?: readonly Flag[];
  /** Command lines, without the program's name. */
  examples: readonly string[];
  subcommands?: readonly Command[];
  hidden?: boolean;
  /** Whether it can add objects to the store, and so may leave it due for packing. */
  writes?: boolean;
  run?(cli: Cli, args: string[], flags: object): Promise<void>;
}

export function command<Flags extends object>(
  spec: Omit<Command, 'run'> & { run?(cli: Cli, args: string[], flags: Flags): Promise<void> },
): Command {
  return spec;
}

export function nameOf({ usage }: Command): string {
  return usage.split(' ')[0] ?? usage;
}

export const GLOBAL_FLAGS: Flag[] = [
  ['-C <dir>', 'run as if started in this folder'],
  ['--json', 'print one JSON value'],
];

export const MESSAGE: Flag = ['-m, --message <text>', 'the commit message'];
export const DRY_RUN: Flag = ['--dry-run', 'show the result, and change nothing'];
export const TRACES: Flag = ['--trace <trace...>', 'only these traces'];

export function wholeNumber(flag: string, text: string | undefined): number | undefined {
  if (text === undefined || /^\d{1,15}$/.test(text)) return text === undefined ? undefined : Number(text);
  throw new TqlError('usage', `${flag} takes a whole number, not "${text}"`, `write it as ${flag} 3`);
}

export function seconds(flag: string, text: string | undefined): number | undefined {
  if (text === undefined || text === '') return undefined;
  if (Number(text) >= 0.1 && Number(text) <= 604_800) return Number(text);
  throw new TqlError('usage', `${flag} takes a number of seconds, not "${text}"`, 'give one between 0.1 and 604800');
}
