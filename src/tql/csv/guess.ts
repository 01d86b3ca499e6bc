import { itemAt, unique } from '../collections.ts';
import { TqlError } from '../errors.ts';
import type { Candidate } from './candidates.ts';
import { chooseDelimiter, type Task, tryDelimiter } from './delimiter.ts';
import { type Dialect, type ReadingOptions, skipLines } from './dialect.ts';
import { findHeader } from './header.ts';
import { linesBetween } from './header-rows.ts';
import { characterName, definedOnly } from './options.ts';
import { chooseQuoting, firstDifference, flawsOf, type Quoting, syntaxesFor } from './quoting.ts';
import { countLineEnds } from './records.ts';
import { type Doubt, SAMPLE_RECORDS, splitSample } from './sample.ts';
import { BACKSLASH, quoteOf, type Syntax } from './syntax.ts';

export interface DialectGuess {
  dialect: Dialect;
  /** Guesses that could have gone the other way, each with its line and the flag that settles it. */
  doubts: string[];
}

/**
 * Works out from the start of a file what the options leave open. Each delimiter is tried with the quoting that suits
 * it best, and the one that makes the most regular table wins.
 */
export function guessDialect(
  text: string,
  options: ReadingOptions = {},
  findsTitles = options.header !== false,
): DialectGuess {
  const declared = /^\uFEFF?"?sep=([^\r\n"])"?[^\w\r\n]*[\r\n]/i.exec(text)?.[1];
  const from = skipLines(text, options.skipLines ?? (declared ? 1 : 0));
  const { header, headerLines } = options;
  const task = {
    text,
    from,
    options,
    rules: { findsTitles: findsTitles && options.skipLines === undefined, header, headerLines },
  };
  const given = options.delimiter ?? declared;
  const { best, doubts } = given ? { best: tryDelimiter(task, given), doubts: [] } : chooseDelimiter(task);
  const chosen = withWholeSample(task, best);
  const { records, syntax } = chosen.sample;
  if (records.length === 0 && text.slice(from).replace(/[\s,;|"]/g, '') === '') {
    const hint = options.skipLines ? 'check --skip-lines' : 'save a header and some rows into it, then commit again';
    throw new TqlError('unreadable_table', 'the file is empty', hint);
  }
  checkSyntax(syntax);

  const { first, end, units } = chosen.header;
  const lines = headerLines ?? linesBetween(records, first, end);
  const dialect: Dialect = definedOnly({
    ...syntax,
    skipLines: countLineEnds(text.slice(0, records[first]?.start ?? from)),
    header: header ?? (end > first || records.length === 0),
    headerLines: lines > 1 ? lines : undefined,
    unitLines: units > 0 ? lines - linesBetween(records, first, end - units) : undefined,
    newline: /\r\n?|\n/.exec(text)?.[0] ?? '\n',
  });
  const all = [...doubts, ...quotingDoubts(chosen), ...backslashDoubts(chosen, options), ...chosen.header.doubts];
  return { dialect, doubts: all.map((doubt) => worded(doubt, countLineEnds(text.slice(0, doubt.at)) + 1)) };
}

function worded({ text }: Doubt, line: number): string {
  return `line ${line}: ${typeof text === 'string' ? text : text(line)}`;
}

/** The first escape can lie far down, so the winner's quoting is judged again on all that is at hand. */
function withWholeSample({ text, from, options, rules }: Task, best: Candidate): Candidate {
  const { records, syntax } = best.sample;
  const syntaxes = syntaxesFor(text, from, syntax.delimiter, options);
  if (records.length < SAMPLE_RECORDS || syntaxes.length === 1) return best;
  const { end } = itemAt(records, records.length - 1);
  if (flawsOf(splitSample(text, end, syntax, Infinity)) === 0) return best;
  const quoting = chooseQuoting(text, from, syntaxes, Infinity);
  const isSame = (firstDifference(quoting.sample, best.sample) ?? end) >= end;
  const header = isSame ? best.header : findHeader(quoting.sample.records.slice(0, SAMPLE_RECORDS), rules);
  return { ...best, rival: undefined, ...quoting, header };
}

function quotingDoubts({ sample, rival }: Quoting): Doubt[] {
  if (!rival) return [];
  const differing = (['quote', 'escape'] as const).filter((option) => sample.syntax[option] !== rival.syntax[option]);
  const flags = (syntax: Syntax): string =>
    differing.map((option) => `--${option} ${characterName(option, syntax[option])}`).join(' ');
  const text = `its quotes were read as with ${flags(sample.syntax)}; if that is wrong, use ${flags(rival.syntax)}`;
  return [{ at: firstDifference(sample, rival) ?? 0, text }];
}

/** With no quote to escape, the only sign of backslash escapes is that no backslash stands alone. */
function backslashDoubts({ sample }: Quoting, options: ReadingOptions): Doubt[] {
  if (options.escape !== undefined || sample.syntax.escape !== undefined) return [];
  const marked = sample.records.filter(({ cells }) => cells.some((text) => text.includes(BACKSLASH)));
  const areDoubled = marked.every(({ cells }) => !cells.join().replaceAll('\\\\', '').includes(BACKSLASH));
  const text = 'doubled backslashes are read as two; if they stand for one, use --escape backslash';
  return marked[0] && areDoubled ? [{ at: marked[0].start, text }] : [];
}

function checkSyntax(syntax: Syntax): void {
  if (unique([syntax.delimiter, quoteOf(syntax), syntax.escape || undefined]).length === 3) return;
  const message = `${syntax.delimiter} cannot be both the delimiter and a quote or an escape`;
  throw new TqlError('usage', message, 'check --delimiter, --quote and --escape');
}
