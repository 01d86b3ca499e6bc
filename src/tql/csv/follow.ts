import { USUAL_DELIMITERS } from './candidates.ts';
import { type Dialect, type ReadingOptions, readHead } from './dialect.ts';
import { type DialectGuess, guessDialect } from './guess.ts';
import { isDatum } from './kinds.ts';
import { characterName, delimiterName, describeDialect, obeys } from './options.ts';
import { BACKSLASH, isPlain, quoteOf, type Syntax } from './syntax.ts';

/** How a trace was read so far, and the `top` of its head. */
export interface EarlierReading {
  dialect: Dialect;
  top: readonly string[];
}

/**
 * The dialect of a file whose start has changed since it was last read. So that no guess flips between commits:
 * - it can be saved again with another usual delimiter and standard quotes, or gain and lose titles;
 * - otherwise it keeps its syntax, and it always keeps having a header or none;
 * - its header keeps its place while most of the names stay, and its lines unless they now hold data.
 * Where a first reading would differ, that is a doubt. `options` outrank all of this, and `given` are the new ones.
 */
export function followDialect(
  text: string,
  options: ReadingOptions,
  earlier: EarlierReading,
  given: ReadingOptions,
): DialectGuess {
  const before = earlier.dialect;
  const findsTitles = options.header !== false || before.skipLines > 0;
  const guess = (settled: ReadingOptions): DialectGuess => guessDialect(text, settled, findsTitles);
  // All else was guessed from the old delimiter and start, so it goes with them.
  if (!obeys(before, { delimiter: given.delimiter, skipLines: given.skipLines })) return guess(options);

  const fresh = guess(options);
  const syntax = isSavedAgain(text, fresh.dialect, before) ? fresh.dialect : before;
  const kept = { ...asOptions(syntax), header: before.header, ...options };
  if (given.delimiter !== undefined) kept.aligned = given.aligned;
  if (before.header && given.headerLines === undefined && staysInPlace(text, syntax, earlier))
    kept.skipLines ??= before.skipLines;
  if (before.header && kept.header) kept.headerLines ??= keptHeaderLines(text, before, fresh.dialect);

  const { dialect, doubts } = guess(kept);
  const flags = flagsFor(fresh.dialect, dialect);
  if (flags.length > 0) {
    const line = Math.min(dialect.skipLines, fresh.dialect.skipLines) + 1;
    const doubt = `line ${line}: read as before, though it now looks otherwise; to follow that, use ${flags.join(' ')}`;
    return { dialect, doubts: [doubt] };
  }
  const isAsBefore = describeDialect(dialect).join() === describeDialect(before).join();
  return { dialect, doubts: isAsBefore ? doubts : fresh.doubts };
}

function asOptions(syntax: Syntax): ReadingOptions {
  const { delimiter, trim = false, aligned = false } = syntax;
  return { delimiter, quote: quoteOf(syntax), escape: syntax.escape ?? '"', trim, aligned };
}

/** Whether a spreadsheet or the like has written the file anew, as standard CSV. */
function isSavedAgain(text: string, fresh: Dialect, before: Dialect): boolean {
  if (!isPlain(fresh)) return false;
  if (fresh.delimiter === before.delimiter) {
    const quotesWith = (quote: string): boolean => [before.delimiter, '\n'].some((lead) => text.includes(lead + quote));
    if (before.escape === BACKSLASH && before.quote === undefined)
      return !text.includes('\\"') && /\w""|""\w/.test(text);
    return before.quote === "'" && quotesWith('"') && !quotesWith("'");
  }
  if (!USUAL_DELIMITERS.includes(fresh.delimiter)) return /^\uFEFF?"?sep=/i.test(text);
  const splits = ({ delimiter }: Dialect): boolean =>
    readHead(text, { ...fresh, delimiter, header: true }).names.length > 1;
  // A rare delimiter does not give way to the comma that stands for one column.
  return splits(fresh) || (!splits(before) && USUAL_DELIMITERS.includes(before.delimiter));
}

/** Whether the line that held the header still has most of its names. */
function staysInPlace(text: string, syntax: Dialect, { dialect, top }: EarlierReading): boolean {
  const { names } = readHead(text, {
    ...syntax,
    skipLines: dialect.skipLines,
    header: true,
    headerLines: 1,
    unitLines: 0,
  });
  const earlier = new Set(top);
  const same = names.filter((name, at) => (name === '' ? top[at] === '' : earlier.has(name)));
  return same.length * 2 > Math.max(names.length, top.length);
}

function keptHeaderLines(text: string, { headerLines = 1 }: Dialect, fresh: Dialect): number {
  const guessed = fresh.headerLines ?? 1;
  const { rows } = readHead(text, { ...fresh, header: true, headerLines, unitLines: 0 });
  return rows.slice(guessed).flat().some(isDatum) ? guessed : headerLines;
}

/**
 * The flags that turn one dialect into the wanted one. None leads back to the plain syntax: where the text has no
 * quote or escape just now, a first reading knows less than the trace does.
 */
function flagsFor(wanted: Dialect, held: Dialect): string[] {
  const isUnusual = !isPlain(wanted) || !USUAL_DELIMITERS.includes(wanted.delimiter);
  const delimiter = delimiterName(wanted);
  const { headerLines = 1 } = wanted;
  const characters = (['quote', 'escape'] as const)
    .filter((option) => wanted[option] !== undefined && wanted[option] !== held[option])
    .map((option) => `--${option} ${characterName(option, wanted[option])}`);
  return [
    isUnusual && delimiter !== delimiterName(held) && !held.aligned && `--delimiter ${delimiter}`,
    ...characters,
    wanted.trim && !held.trim && '--trim',
    wanted.skipLines !== held.skipLines && `--skip-lines ${wanted.skipLines}`,
    wanted.header !== held.header && (wanted.header ? '--header' : '--no-header'),
    wanted.header && headerLines !== (held.headerLines ?? 1) && `--header-lines ${headerLines}`,
  ].filter((flag) => typeof flag === 'string');
}
