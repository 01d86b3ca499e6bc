import type { ReadingOptions } from '../tql/csv/dialect.ts';
import { CHARACTER_NAMES, type CharacterOption, checkedOptions } from '../tql/csv/options.ts';
import { type Flag, wholeNumber } from './flags.ts';

export interface SplittingFlags {
  delimiter?: string;
  quote?: string;
  escape?: string;
  trim?: boolean;
  skipLines?: string;
  header?: boolean;
  headerLines?: string;
}

/** The flags that say how a file is split into a table. */
export const SPLITTING_FLAGS: Flag[] = [
  ['--delimiter <delimiter>', 'one character, or comma, semicolon, tab, pipe, space, or spaces for any run of them'],
  ['--quote <quote>', 'what encloses a cell: double, single or none'],
  ['--escape <escape>', 'how a quote is written inside one: double, backslash or none'],
  ['--trim', 'spaces around a cell and its quotes are no part of it'],
  ['--no-trim', 'they are part of it'],
  ['--skip-lines <n>', 'how many lines lie above the header'],
  ['--header', 'the first record names the columns'],
  ['--no-header', 'the first record is data'],
  ['--header-lines <n>', 'how many records the header takes, a row of units included'],
];

export function splittingOptions(flags: SplittingFlags): ReadingOptions {
  const character = (option: CharacterOption): string | undefined =>
    Object.entries(CHARACTER_NAMES[option]).find(([name]) => name === flags[option])?.[1] ?? flags[option];
  const isAligned = flags.delimiter === 'spaces';
  return checkedOptions({
    delimiter: isAligned ? ' ' : character('delimiter')?.replace('\\t', '\t'),
    aligned: isAligned || undefined,
    quote: character('quote'),
    escape: character('escape'),
    trim: flags.trim,
    skipLines: wholeNumber('--skip-lines', flags.skipLines),
    header: flags.header,
    headerLines: wholeNumber('--header-lines', flags.headerLines),
  });
}
