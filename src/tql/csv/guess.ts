import { groupBy, itemAt } from '../collections.ts';
import { TqlError } from '../errors.ts';
import { readDate } from '../values/dates.ts';
import { readNumber } from '../values/numbers.ts';
import { count } from '../wording.ts';
import { DELIMITERS, type Dialect, delimiterName, type ReadingOptions, skipLines } from './dialect.ts';
import { countLineEnds, RecordFault, RecordScanner } from './records.ts';

export interface DialectGuess {
  dialect: Dialect;
  /** Guesses that could have gone the other way, each with the flag that settles it. */
  doubts: string[];
}

interface SampleRecord {
  start: number;
  cells: string[];
  filled: number;
}

/** The start of a file as one delimiter would split it. */
interface Candidate {
  delimiter: string;
  records: SampleRecord[];
  /** The position of the header among the records. */
  header: number;
  score: number;
}

const SAMPLE_RECORDS = 200;
const MOST_TITLE_RECORDS = 100;

/** Works out the delimiter, the title rows and the line end from the start of a file. */
export function guessDialect(sample: string, options: ReadingOptions = {}): DialectGuess {
  const declared = /^\uFEFF?"?sep=([^\r\n])"?[^\w\r\n]*[\r\n]/i.exec(sample)?.[1];
  const from = skipLines(sample, options.skipLines ?? (declared ? 1 : 0));
  const given = options.delimiter ?? declared;
  const findsTitles = options.skipLines === undefined && options.header !== false;
  const candidates = (given ? [given] : DELIMITERS)
    .map((delimiter) => candidateFor(sample, from, delimiter, findsTitles))
    .sort((a, b) => b.score - a.score);
  const best = candidates[0]?.score ? itemAt(candidates, 0) : singleColumn(sample, from, candidates);
  const header = best.records[best.header];
  if (!header && sample.slice(from).replace(/[\s,;|"]/g, '') === '') {
    const hint = options.skipLines ? 'check --skip-lines' : 'save a header and some rows into it, then commit again';
    throw new TqlError('unreadable_table', 'the file is empty', hint);
  }
  const dialect: Dialect = {
    delimiter: best.delimiter,
    skipLines: countLineEnds(sample.slice(0, header?.start ?? from)),
    header: options.header ?? true,
    newline: /\r\n?|\n/.exec(sample)?.[0] ?? '\n',
  };
  return { dialect, doubts: doubtsAbout(best, candidates, options) };
}

function candidateFor(sample: string, from: number, delimiter: string, findsTitles: boolean): Candidate {
  const records: SampleRecord[] = [];
  const scanner = new RecordScanner(sample, delimiter, from);
  try {
    while (records.length < SAMPLE_RECORDS && scanner.next()) {
      const cells = scanner.cells();
      const filled = cells.filter((text) => text.trim() !== '').length;
      if (filled > 0) records.push({ start: scanner.start, cells, filled });
    }
  } catch (error) {
    // A broken quote ends the sample. If this delimiter wins, reading the file reports the line.
    if (!(error instanceof RecordFault)) throw error;
  }
  const header = findsTitles ? findHeader(records) : 0;
  return { delimiter, records, header, score: score(records, header) };
}

function isValue(text: string): boolean {
  return readNumber(text) !== undefined || readDate(text) !== undefined;
}

function commonest(values: number[]): number {
  const groups = [...groupBy(values, (value) => value).values()];
  return groups.sort((a, b) => b.length - a.length || b[0] - a[0])[0]?.[0] ?? 0;
}

/** Title rows are the leading records that are comments, or much narrower or emptier than the table below. */
function findHeader(records: SampleRecord[]): number {
  const lower = records.slice(Math.floor(records.length / 2));
  const width = commonest(lower.map(({ cells }) => cells.length));
  const header = records.findIndex(({ cells, filled }, index) => {
    if (/^#(\s|$)/.test(cells[0] ?? '') && (filled === 1 || cells.length !== width || cells[1]?.startsWith(' ')))
      return false;
    // One name over decimal commas is a header, though it looks like a title over two columns.
    if (cells.length === 1 && width === 2) return !namesFollow(records, index);
    if (filled === 1 && width > 1) return cells.length === width && (cells[0] === '' || !namesFollow(records, index));
    return filled * 2 > width || !namesFollow(records, index);
  });
  return header > MOST_TITLE_RECORDS ? 0 : Math.max(0, header);
}

/** Whether a later record, fuller than this one, reads as the header: it comes before any row of values. */
function namesFollow(records: SampleRecord[], index: number): boolean {
  const { filled } = itemAt(records, index);
  const next = records
    .slice(index + 1, MOST_TITLE_RECORDS)
    .find((record) => record.filled > Math.max(filled, record.cells.length / 2));
  return next !== undefined && !looksLikeData(next.cells);
}

/** Years are common as column names, so they do not count as values. */
function looksLikeData(cells: string[]): boolean {
  const values = cells.filter((text) => isValue(text) && !/^(19|20)\d\d$/.test(text));
  const isSeries = values.length > 2 && values.every((text) => readDate(text)) && !isValue(cells[0] ?? '');
  return values.length > 0 && !isSeries && (isValue(cells[0] ?? '') || values.length * 2 >= cells.length);
}

/** Rewards rows as wide as the header, and cells that come out whole. Zero means that the header is not split. */
function score(records: SampleRecord[], header: number): number {
  const [names, ...rows] = records.slice(header);
  if (!names || names.cells.length < 2) return 0;
  const width = commonest(rows.map(({ cells }) => cells.length));
  const share = <T>(items: T[], test: (item: T) => boolean): number =>
    items.length === 0 ? 1 : items.filter(test).length / items.length;
  const cells = [names, ...rows.slice(0, 20)].flatMap((record) => record.cells.slice(0, 200));
  const whole = share(cells, (text) => isValue(text) || !/[;\t|]|,\S|^"|"$/.test(text));
  const asHeader = share(rows, (row) => row.cells.length === names.cells.length);
  const asEachOther = share(rows, (row) => width > 1 && row.cells.length === width);
  const kept = 1 - header / records.length;
  return (0.1 + asHeader + asEachOther + 2 * whole) * kept + Math.min(names.cells.length, 20) / 100;
}

/** With one column, a comma in a cell is text or a decimal mark, so the delimiter is one that splits nothing. */
function singleColumn(sample: string, from: number, candidates: Candidate[]): Candidate {
  const unsplit = candidates.find(({ records }) => records.every(({ cells }) => cells.length === 1));
  const [first] = candidates;
  const splitsMost = first?.records.slice(1).every(({ cells }) => cells.length > 1 && !isValue(cells.join(',')));
  return candidateFor(sample, from, ((splitsMost ? first : unsplit) ?? itemAt(candidates, 0)).delimiter, false);
}

/** A record that is nearly full, or is one word with a place for every column, may be a header rather than a title. */
function couldBeHeader({ cells, filled }: SampleRecord, width: number): boolean {
  if (cells.length === width && !/\s/.test(cells.join(''))) return true;
  return filled * 3 > width && (cells.length > 1 || width === 2);
}

function doubtsAbout(best: Candidate, candidates: Candidate[], options: ReadingOptions): string[] {
  const doubts: string[] = [];
  const rival = candidates[1];
  if (rival && rival.score > 0 && best.score - rival.score < 0.75) {
    const chosen = delimiterName(best.delimiter);
    const other = delimiterName(rival.delimiter);
    doubts.push(
      `read with ${chosen} as the delimiter, but ${other} fits too; if that is wrong, use --delimiter ${other}`,
    );
  }
  const header = best.records[best.header];
  if (header && options.header === undefined && looksLikeData(header.cells)) {
    doubts.push('the header looks like data; if the file has none, use --no-header');
  }
  const skipped = best.records.slice(0, best.header);
  if (header && skipped.some((record) => couldBeHeader(record, header.cells.length))) {
    doubts.push(`took ${count(skipped.length, 'record')} above the header for titles; if not, use --skip-lines 0`);
  }
  return doubts;
}
