import type { Cli } from './cli.ts';
import type { Flag } from './flags.ts';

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
