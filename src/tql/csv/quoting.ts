import { itemAt, sameItems, sum } from '../collections.ts';
import type { ReadingOptions } from './dialect.ts';
import { definedOnly } from './options.ts';
import {
  isQuoted,
  SAMPLE_LENGTH,
  SAMPLE_RECORDS,
  type Sample,
  type SampleRecord,
  share,
  splitSample,
  usualWidth,
} from './sample.ts';
import { swallowsLines } from './strays.ts';
import { BACKSLASH, isPlain, quoteOf, type Syntax, syntaxKey } from './syntax.ts';

/** The best way to split a text at one delimiter, and another that gives other cells and is nearly as good. */
export interface Quoting {
  sample: Sample;
  rival?: Sample;
}

// What counts against a way of quoting. The unit is a cell that keeps a pair of quotes.
const ESCAPED_QUOTE = 3;
const QUOTED_NAMES = 3;
const UNEVEN_ROW = 3;
const SWALLOWED_LINES = 4;
const BROKEN = 8;
const CLOSE_CALL = 1;

/** The syntaxes that the options allow and of which the text shows a sign, the plainest first. */
export function syntaxesFor(text: string, from: number, delimiter: string, options: ReadingOptions): Syntax[] {
  const start = text.slice(from, from + SAMPLE_LENGTH);
  const has = (...parts: string[]): boolean => parts.some((part) => start.includes(part));
  const quotes = choices(options.quote, '"', ["'", has("'") && /(?:^|[^\p{L}\d])'/u.test(start)], ['', has('"')]);
  const alignments =
    delimiter === ' ' ? choices(options.aligned, false, [true, /[ \t] | \t|^ | $/m.test(start)]) : [undefined];
  return quotes.flatMap((quote) => {
    const mark = quote ?? '"';
    const isUsed = mark !== '' && has(mark);
    const hasBackslash = has(BACKSLASH + (mark || delimiter), BACKSLASH + delimiter);
    const escapes = choices(options.escape, '"', [BACKSLASH, hasBackslash], ['', isUsed]);
    const trims = choices(options.trim, false, [true, isUsed && has(` ${mark}`, `\t${mark}`, `${mark} `)]);
    return escapes.flatMap((escaped) =>
      trims.flatMap((trim) =>
        alignments.map((aligned) => definedOnly({ delimiter, quote, escape: escaped, trim, aligned })),
      ),
    );
  });
}

/** The given value, or else the plain one and each other that has a sign. A syntax leaves the plain one undefined. */
function choices<T>(given: T | undefined, plain: T, ...others: [value: T, hasSign: boolean][]): (T | undefined)[] {
  if (given !== undefined) return [given === plain ? undefined : given];
  return [undefined, ...others.filter(([, hasSign]) => hasSign).map(([value]) => value)];
}

/** Chooses the syntax that leaves the fewest flaws. An unusual one must make up for a handicap. */
export function chooseQuoting(text: string, from: number, syntaxes: readonly Syntax[], most = SAMPLE_RECORDS): Quoting {
  const first = splitSample(text, from, itemAt(syntaxes, 0), most);
  const flaws = syntaxes.length > 1 ? flawsOf(first) : 0;
  if (flaws === 0) return { sample: first };
  const others = syntaxes
    .slice(1)
    .map((syntax) => splitSample(text, from, syntax, most))
    .filter((sample) => firstDifference(sample, first) !== undefined && hasGrounds(sample))
    .map((sample) => ({ sample, flaws: flawsOf(sample) }))
    .filter((other) => other.flaws < flaws);
  const ranked = [{ sample: first, flaws }, ...others]
    .map((entry) => ({ sample: entry.sample, cost: entry.flaws + handicap(entry.sample) }))
    .sort((a, b) => a.cost - b.cost);
  const best = itemAt(ranked, 0);
  const { quote, escape: mark } = best.sample.syntax;
  // Quotes that follow no rule may as well be damage.
  if (best.sample !== first && (quote === '' || mark === '')) return { sample: best.sample, rival: first };
  const rival = ranked.find(({ sample, cost }) => sample.syntax.quote !== quote && cost - best.cost < CLOSE_CALL);
  return { sample: best.sample, rival: rival?.sample };
}

/** Where the first record begins that two samples split into different cells, whatever their edge spaces. */
export function firstDifference(a: Sample, b: Sample): number | undefined {
  if (syntaxKey(a.syntax) === syntaxKey(b.syntax)) return undefined;
  const trimmed = (record: SampleRecord | undefined): string[] => record?.cells.map((text) => text.trim()) ?? [];
  const [longer, shorter] = a.records.length >= b.records.length ? [a, b] : [b, a];
  return longer.records.find((record, at) => !sameItems(trimmed(record), trimmed(shorter.records[at])))?.start;
}

function handicap({ syntax, records }: Sample): number {
  if (isPlain(syntax)) return 0;
  // The longer a table, the likelier that a few of its cells quote something.
  const forQuote = syntax.quote === undefined ? 0 : 1.25 + Math.min(records.length, SAMPLE_RECORDS) / 50;
  const forEscape = syntax.escape === undefined ? 0 : syntax.escape === '' ? 0.75 : 0.25;
  return forQuote + forEscape + (syntax.trim ? 0.125 : 0) + (syntax.aligned ? 0.125 : 0);
}

/** One odd quote is damage, or a file that is still being written. It takes more to make a way of writing. */
function hasGrounds({ syntax, records, isBroken }: Sample): boolean {
  if (syntax.quote === '') {
    const marked = records.flatMap(({ cells }) => cells.filter((text) => text.includes('"')));
    const enclosed = marked.filter((text) => /^\s*".*"\s*$/.test(text.slice(0, 1000))).length;
    const isEven = records.every(({ cells }) => cells.length === records[0]?.cells.length);
    return isEven && marked.length - enclosed >= Math.max(2, 2 * enclosed);
  }
  // A spreadsheet puts an apostrophe before a cell to keep it text, and none after it.
  const opened = records.flatMap(({ written }) =>
    written.map((text) => text.trim()).filter((text) => text.startsWith("'")),
  );
  if (syntax.quote === "'" && share(opened, (text) => text.endsWith("'")) < 0.5) return false;
  if (syntax.escape !== '') return true;
  const quote = quoteOf(syntax);
  const quoted = records.flatMap((record) => record.cells.filter((_, column) => isQuoted(record, column)));
  const innerQuotes = sum(quoted.map((text) => text.split(quote).length - 1));
  const doublesThem = quoted.some((text) => text.includes(quote + quote));
  // In one column, any line that begins and ends with a quote would pass for a cell.
  return !isBroken && quoted.length >= 4 && innerQuotes >= 2 && !doublesThem && usualWidth(records) > 1;
}

/** What a syntax leaves unexplained in a sample: uneven rows, and quotes that are still in the cells. */
export function flawsOf({ syntax, records, isBroken }: Sample): number {
  const width = usualWidth(records);
  let flaws = isBroken ? BROKEN : 0;
  const names = records.find(({ cells }) => cells.length === width)?.written ?? [];
  if (syntax.quote !== "'" && names.length > 1 && names.every((text) => /^'.*'$/.test(text.trim())))
    flaws += QUOTED_NAMES;
  for (const record of records) {
    const { cells, written } = record;
    if (cells.length !== width) flaws += UNEVEN_ROW;
    if (swallowsLines(written, syntax.delimiter, width)) flaws += SWALLOWED_LINES;
    for (const [column, text] of cells.entries()) {
      if (text === '' && syntax.delimiter === ' ' && !isQuoted(record, column)) flaws += 0.5;
      else if (/["']/.test(text)) flaws += leftovers(text.trim(), isQuoted(record, column), syntax);
    }
  }
  return flaws;
}

/** The quotes and escapes that are still in a cell after it was read. */
function leftovers(text: string, wasQuoted: boolean, syntax: Syntax): number {
  if (wasQuoted) return syntax.escape === '' && /""|''|\\["']|^["']/.test(text) ? 1 : 0;
  const edges = Number(/^["']/.test(text)) + Number(text.length > 1 && /["']$/.test(text));
  const hasEscapedQuote = /\\["']/.test(text) || (edges === 2 && /^'(?:.+''.*)?'$/s.test(text));
  return edges / 2 + (hasEscapedQuote ? ESCAPED_QUOTE : 0);
}
