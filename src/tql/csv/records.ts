import { TqlError } from '../errors.ts';
import {
  afterPadding,
  closingQuote,
  endsCell,
  isEscapeAt,
  isPlain,
  QUOTE,
  quoteOf,
  SPACE,
  type Syntax,
  unquote,
  unquotePlain,
} from './syntax.ts';

const LF = 10;
const CR = 13;
const DELETE = 127;
/** A quoted cell after the space that some programs put behind each delimiter. It counts only if it closes on its line. */
const SPACED_QUOTE = / {1,4}"(?:[^"\r\n]|""){0,2000}"/y;

/** A fault in a piece of a table. Whoever knows where that piece lies in the file adds the line. */
export class RecordFault extends TqlError {
  constructor(
    readonly offset: number,
    fault: TqlError,
  ) {
    super(fault.code, fault.message, fault.hint);
  }

  onLine(line: number): TqlError {
    return new TqlError(this.code, `line ${line}: ${this.message}`, this.hint);
  }
}

export function unclosedQuote(offset: number): RecordFault {
  const hint =
    'close the quote, or try again if the file is still being written, or use --quote none if quotes are plain text here; nothing was committed';
  return new RecordFault(offset, new TqlError('unreadable_table', 'a quoted cell opens here and never closes', hint));
}

export function countLineEnds(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}

/** Runs a scan of a text from the start of a file, so that a fault in it names its line. */
export function namingLines(text: string, scan: () => void): void {
  try {
    scan();
  } catch (error) {
    throw error instanceof RecordFault ? error.onLine(countLineEnds(text.slice(0, error.offset)) + 1) : error;
  }
}

/**
 * Steps through the records of delimited text. Unlike a general CSV parser it gives each record's exact extent and
 * splits cells only on request, which is what cutting, comparing and rewriting a table byte for byte need.
 */
export class RecordScanner {
  start = 0;
  /** Where the current record's line end begins. */
  contentEnd = 0;
  end: number;
  /** Where a quoted cell opens that is still open at the end of the text, or -1. */
  openQuote = -1;
  /** The line ends inside quoted cells so far. */
  innerLineEnds = 0;
  /** The current record's cells, if finding its end took splitting it. */
  private scannedCells: string[] | undefined;
  private readonly delimiter: string;
  private readonly isPlain: boolean;
  // The next occurrence of each character is remembered, so the text is searched once however long its lines are.
  private nextQuote = -1;
  private nextLf = -1;
  private nextCr = -1;
  private nextDelimiter = -1;
  private splitAt = -1;

  constructor(
    private readonly text: string,
    private readonly syntax: Syntax,
    from = 0,
  ) {
    this.end = from;
    this.delimiter = syntax.delimiter;
    this.isPlain = isPlain(syntax);
  }

  /** Moves to the next record. False at the end of the text, or where a quote stays open. */
  next(): boolean {
    const { text } = this;
    this.start = this.end;
    if (this.start >= text.length) return false;
    let stop = this.lineEnd(this.start);
    if (this.nextQuote < this.start) this.nextQuote = this.find('"', this.start);
    this.scannedCells = undefined;
    if (!this.isPlain) stop = this.scanByCharacter();
    else if (this.nextQuote < stop) stop = this.scanQuoted();
    if (stop < 0) return false;
    this.contentEnd = stop;
    const isCrLf = text.charCodeAt(stop) === CR && text.charCodeAt(stop + 1) === LF;
    this.end = Math.min(text.length, stop + (isCrLf ? 2 : 1));
    return true;
  }

  /** The current record's cells with their quotes. */
  writtenCells(): string[] {
    if (this.scannedCells) return this.scannedCells;
    // Twice as fast as `split`, which goes through V8's runtime for every record.
    const { text, contentEnd } = this;
    const cells: string[] = [];
    let from = this.start;
    // A record's cells can be asked for twice, by which time the remembered delimiter lies beyond them.
    let stop =
      this.splitAt === from || this.nextDelimiter < from ? this.find(this.delimiter, from) : this.nextDelimiter;
    for (; stop < contentEnd; stop = this.find(this.delimiter, from)) {
      cells.push(text.slice(from, stop));
      from = stop + 1;
    }
    cells.push(text.slice(from, contentEnd));
    this.nextDelimiter = stop;
    this.splitAt = this.start;
    return cells;
  }

  cells(): string[] {
    const { scannedCells, syntax } = this;
    if (!scannedCells) return this.writtenCells();
    return this.isPlain ? scannedCells.map(unquotePlain) : scannedCells.map((written) => unquote(written, syntax));
  }

  /** The fast path of `cells` where only some are wanted, at ascending positions. The others may be left out. */
  someCells(positions: readonly number[]): string[] {
    if (this.scannedCells || this.splitAt === this.start) return this.cells();
    const { text, contentEnd, delimiter } = this;
    const last = positions[positions.length - 1] ?? 0;
    const cells = new Array<string>(last + 1);
    let from = this.start;
    for (let position = 0, wanted = 0; position <= last && from <= contentEnd; position++) {
      if (this.nextDelimiter < from) this.nextDelimiter = this.find(delimiter, from);
      const stop = Math.min(this.nextDelimiter, contentEnd);
      if (position === positions[wanted]) {
        cells[position] = text.slice(from, stop);
        wanted++;
      }
      from = stop + 1;
    }
    this.splitAt = this.start;
    return cells;
  }

  /** False only if no cell of the current record is quoted. */
  mayHaveQuotes(): boolean {
    return this.scannedCells !== undefined;
  }

  /** A record with no content is not a row. */
  isBlank(): boolean {
    return !(this.isPlain && this.beginsWithContent()) && isBlankRow(this.cells());
  }

  /** The fast path of `isBlank`: a first character, past any quote, that is visible and neither a quote nor the delimiter. */
  private beginsWithContent(): boolean {
    const { text, start } = this;
    const first = text.charCodeAt(text.charCodeAt(start) === QUOTE ? start + 1 : start);
    return first > QUOTE && first < DELETE && first !== this.delimiter.charCodeAt(0);
  }

  private find(character: string, from: number): number {
    const found = this.text.indexOf(character, from);
    return found < 0 ? this.text.length : found;
  }

  private lineEnd(from: number): number {
    if (this.nextLf < from) this.nextLf = this.find('\n', from);
    if (this.nextCr < from) this.nextCr = this.find('\r', from);
    return Math.min(this.nextLf, this.nextCr);
  }

  private cellEnd(from: number): number {
    if (this.nextDelimiter < from) this.nextDelimiter = this.find(this.delimiter, from);
    return Math.min(this.nextDelimiter, this.lineEnd(from));
  }

  private scanQuoted(): number {
    const { text } = this;
    const cells: string[] = [];
    for (let from = this.start; ; ) {
      const stop = text.charCodeAt(from) === QUOTE ? this.quotedCellEnd(from) : this.plainCellEnd(from);
      if (stop < 0) return stop;
      cells.push(text.slice(from, stop));
      if (text[stop] !== this.delimiter) return this.scanned(cells, stop);
      from = stop + 1;
    }
  }

  private plainCellEnd(from: number): number {
    SPACED_QUOTE.lastIndex = from;
    const isQuoted = this.text.charCodeAt(from) === SPACE && SPACED_QUOTE.test(this.text);
    const following = isQuoted ? this.text.charAt(SPACED_QUOTE.lastIndex) : undefined;
    const endsCell = following !== undefined && `${this.delimiter}\r\n`.includes(following);
    return this.cellEnd(endsCell ? SPACED_QUOTE.lastIndex : from);
  }

  private quotedCellEnd(open: number): number {
    let close = this.text.indexOf('"', open + 1);
    while (close >= 0 && this.text.charCodeAt(close + 1) === QUOTE) close = this.text.indexOf('"', close + 2);
    const spansLines = this.lineEnd(open) < close;
    return this.closedAt(open, close, this.cellEnd(Math.max(open, close + 1)), spansLines);
  }

  /** Any other syntax than the plain one. */
  private scanByCharacter(): number {
    const { text, syntax } = this;
    const cells: string[] = [];
    for (let from = this.start; ; ) {
      const open = afterPadding(text, from, syntax);
      if (syntax.aligned && cells.length > 0 && open === this.lineEnd(open)) return this.scanned(cells, open);
      const isQuoted = text[open] === quoteOf(syntax);
      const close = isQuoted ? closingQuote(text, open, syntax) : -1;
      let stop = Math.max(open, close + 1);
      while (!endsCell(text[stop], syntax)) stop += isEscapeAt(text, stop, syntax) ? 2 : 1;
      if (isQuoted && this.closedAt(open, close, stop, this.lineEnd(open) < close) < 0) return -1;
      cells.push(text.slice(syntax.aligned ? open : from, stop));
      if (stop === this.lineEnd(stop)) return this.scanned(cells, stop);
      from = stop + 1;
    }
  }

  private scanned(cells: string[], stop: number): number {
    this.scannedCells = cells;
    return stop;
  }

  /** Checks a quoted cell that ends at `stop`, and returns that, or -1 if its quote stays open. */
  private closedAt(open: number, close: number, stop: number, spansLines: boolean): number {
    if (close < 0) {
      this.openQuote = open;
      return -1;
    }
    if (!spansLines) return stop;
    // Text after the closing quote means that it really opened a later cell, and the rows between would be swallowed.
    if (this.text.slice(close + 1, stop).trim() !== '') throw unclosedQuote(open);
    this.innerLineEnds += countLineEnds(this.text.slice(open, close));
    return stop;
  }
}

export function isBlankRow(cells: readonly string[]): boolean {
  return cells.every((text) => text.trim() === '');
}
