import { TqlError } from '../errors.ts';
import { count } from '../wording.ts';
import type { Dialect, ReadingOptions } from './dialect.ts';
import { BACKSLASH, type Syntax } from './syntax.ts';

export const MOST_HEADER_LINES = 20;

/** The words that flags take for characters that a shell makes hard to type. */
export const CHARACTER_NAMES = {
  delimiter: {
    comma: ',',
    semicolon: ';',
    tab: '\t',
    pipe: '|',
    space: ' ',
    colon: ':',
    hash: '#',
    tilde: '~',
    caret: '^',
  },
  quote: { double: '"', single: "'", none: '' },
  escape: { double: '"', backslash: BACKSLASH, none: '' },
} as const;

export type CharacterOption = keyof typeof CHARACTER_NAMES;

export function characterName(option: CharacterOption, character = '"'): string {
  return Object.entries(CHARACTER_NAMES[option]).find(([, known]) => known === character)?.[0] ?? `"${character}"`;
}

export function delimiterName({ delimiter, aligned }: Syntax): string {
  return aligned ? 'spaces' : characterName('delimiter', delimiter);
}

/** The reading options among `given`, checked, with one spelling for each meaning. */
export function checkedOptions(given: ReadingOptions): ReadingOptions {
  const { delimiter, quote, trim, aligned, encoding, skipLines, headerLines, key } = given;
  const mark = given.escape === "'" && quote !== '"' ? '"' : given.escape;
  if (delimiter !== undefined && !/^[\t !#-~]$/.test(delimiter))
    throw usage(`"${delimiter}" cannot be a delimiter`, `give one ASCII character, or ${choices('delimiter')}`);
  if (quote !== undefined && !/^["']?$/.test(quote))
    throw usage(`"${quote}" cannot be a quote`, `give the character, or ${choices('quote')}`);
  if (mark !== undefined && !/^["\\]?$/.test(mark))
    throw usage(`"${mark}" cannot be an escape`, `give ${choices('escape')}`);
  if (
    headerLines !== undefined &&
    !(Number.isInteger(headerLines) && headerLines >= 0 && headerLines <= MOST_HEADER_LINES)
  )
    throw usage(
      `a header cannot have ${headerLines} lines`,
      `give 0 to ${MOST_HEADER_LINES}; titles go to --skip-lines`,
    );
  const header = headerLines === undefined ? given.header : headerLines > 0;
  if (given.header !== undefined && given.header !== header)
    throw usage(
      `--header-lines ${headerLines} contradicts --${given.header ? '' : 'no-'}header`,
      'give only one of them',
    );
  const options = { delimiter, quote, escape: mark, trim, aligned, encoding, skipLines, header, key };
  return definedOnly({ ...options, headerLines: headerLines || undefined });
}

/** New options over remembered ones. One that only refined a replaced option goes with it. */
export function combinedOptions(remembered: ReadingOptions, given: ReadingOptions): ReadingOptions {
  const aligned = given.delimiter === undefined ? remembered.aligned : undefined;
  const headerLines = given.header === false ? undefined : remembered.headerLines;
  return definedOnly({ ...remembered, aligned, headerLines, ...given });
}

/** Whether a dialect is as the options say. */
export function obeys(dialect: Dialect, options: ReadingOptions): boolean {
  const own = { quote: '"', escape: '"', trim: false, aligned: false, headerLines: 1, ...dialect };
  const names = ['delimiter', 'quote', 'escape', 'trim', 'aligned', 'skipLines', 'header', 'headerLines'] as const;
  return names.every((name) => options[name] === undefined || options[name] === own[name]);
}

/** What there is to say of a dialect, such as `semicolon`, `CRLF` and `4 lines above the header`. */
export function describeDialect(dialect: Dialect): string[] {
  const { quote, escape: mark, skipLines, header, headerLines, unitLines } = dialect;
  return [
    delimiterName(dialect),
    quote !== undefined && (quote ? 'single quotes' : 'no quotes'),
    mark !== undefined && (mark ? 'backslash escapes' : 'no escapes'),
    dialect.trim && 'cells trimmed',
    { '\r\n': 'CRLF', '\r': 'CR' }[dialect.newline],
    skipLines > 0 && `${count(skipLines, 'line')} above the ${header ? 'header' : 'rows'}`,
    !header && 'no header',
    headerLines !== undefined && `a header of ${headerLines} lines${unitLines ? ' with units' : ''}`,
  ].filter((part) => typeof part === 'string');
}

export function definedOnly<T extends object>(value: T): T {
  return Object.fromEntries(Object.entries(value).filter(([, field]) => field !== undefined)) as T;
}

function choices(option: CharacterOption): string {
  return Object.keys(CHARACTER_NAMES[option])
    .join(', ')
    .replace(/, (\w+)$/, ' or $1');
}

function usage(message: string, hint: string): TqlError {
  return new TqlError('usage', message, hint);
}
