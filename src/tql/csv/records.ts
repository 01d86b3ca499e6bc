import { TqlError } from '../errors.ts';

const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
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
  const hint = 'close the quote, or if the file is still being written, try again; nothing was committed';
  return new RecordFault(offset, new TqlError('unreadable_table', 'a quoted cell opens here and never closes', hint));
}

export function countLineEnds(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}

/** The text of a cell as it is written in a file. One that only begins or ends with a quoted word is taken literally. */
export function unquote(written: string): string {
  const text = written.charCodeAt(0) === SPACE || written.endsWith(' ') ? written.trim() : written;
  if (text.length < 2 || text.charCodeAt(0) !== QUOTE || !text.endsWith('"')) return written;
  const inner = text.slice(1, -1);
  if (!inner.includes('"')) return inner;
  return inner.replaceAll('""', '').includes('"') ? written : inner.replaceAll('""', '"');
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
  private quotedCells: string[] | undefined;
  // The next occurrence of each character is remembered, so the text is searched once however long its lines are.
  private nextQuote = -1;
  private nextLf = -1;
  private nextCr = -1;
  private nextDelimiter = -1;
  private splitAt = -1;

  constructor(
    private readonly text: string,
    private readonly delimiter: string,
    from = 0,
  ) {
    this.end = from;
  }

  /** Moves to the next record. False at the end of the text, or where a quote stays open. */
  next(): boolean {
    const { text } = this;
    this.start = this.end;
    if (this.start >= text.length) return false;
    let stop = this.lineEnd(this.start);
    if (this.nextQuote < this.start) this.nextQuote = this.find('"', this.start);
    this.quotedCells = undefined;
    if (this.nextQuote < stop) stop = this.scanQuoted();
    if (stop < 0) return false;
    this.contentEnd = stop;
    const isCrLf = text.charCodeAt(stop) === CR && text.charCodeAt(stop + 1) === LF;
    this.end = Math.min(text.length, stop + (isCrLf ? 2 : 1));
    return true;
  }

  /** The current record's cells with their quotes. */
  writtenCells(): string[] {
    if (this.quotedCells) return this.quotedCells;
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
    return this.quotedCells ? this.quotedCells.map(unquote) : this.writtenCells();
  }

  /** A record with no content is not a row. */
  isBlank(): boolean {
    return !this.beginsWithContent() && isBlankRow(this.cells());
  }

  /** The fast path of `isBlank`: a first character that is visible, and neither a quote nor the delimiter. */
  private beginsWithContent(): boolean {
    const first = this.text.charCodeAt(this.start);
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
      if (text[stop] !== this.delimiter) {
        this.quotedCells = cells;
        return stop;
      }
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
    if (close < 0) {
      this.openQuote = open;
      return -1;
    }
    const spansLines = this.lineEnd(open) < close;
    const stop = this.cellEnd(close + 1);
    // Text after the closing quote means that it really opened a later cell, and the rows between would be swallowed.
    if (spansLines && this.text.slice(close + 1, stop).trim() !== '') throw unclosedQuote(open);
    return stop;
  }
}

export function isBlankRow(cells: readonly string[]): boolean {
  return cells.every((text) => text.trim() === '');
}
