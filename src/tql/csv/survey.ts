import type { Dialect } from './dialect.ts';
import { type Irregularities, MOST_FOOTNOTES, noIrregularities, type Oddity, type WidthTally } from './irregular.ts';
import { isValue } from './kinds.ts';
import { RecordScanner, unclosedQuote } from './records.ts';
import { isFilled } from './sample.ts';
import { HeaderWatch } from './second-table.ts';
import { hasStrayQuote, isConflictMarker, swallowsLines } from './strays.ts';

/** Like `scanRows`, and notes what is uneven on the way. `top` is that of the table's head. */
export function surveyRows(
  text: string,
  dialect: Dialect,
  top: readonly string[],
  visit: (cells: string[], scanner: RecordScanner) => void,
): Irregularities {
  const scanner = new RecordScanner(text, dialect);
  const survey = new Survey(dialect, top);
  let line = 0;
  for (let records = 1; scanner.next(); records++) {
    const next = records + scanner.innerLineEnds;
    if (!dialect.blankRows && scanner.isBlank()) survey.addGap();
    else {
      const cells = scanner.cells();
      if (isConflictMarker(text, scanner.start)) survey.note('marker', line);
      else if (scanner.mayHaveQuotes() && survey.isStray(scanner.writtenCells(), cells, next > line + 1))
        survey.note('strayQuote', line);
      else survey.addRow(cells, line);
      visit(cells, scanner);
    }
    line = next;
  }
  if (scanner.openQuote >= 0) throw unclosedQuote(scanner.openQuote);
  return survey.finish(line);
}

class Survey {
  private readonly found = noIrregularities();
  private readonly headers = new HeaderWatch((line) => this.note('secondTable', line));
  /** The one column that every row is compared in, for a repeat of the header. The first may have a byte order mark. */
  private readonly probe: number;
  private run: WidthTally | undefined;
  private previous: string[] = [];
  /** The header's width, or with none, that of the widest row so far. */
  private width: number;
  private isAfterGap = false;

  constructor(
    private readonly dialect: Dialect,
    private readonly top: readonly string[],
  ) {
    this.probe = top.filter(isFilled).length > 1 ? top.findLastIndex(isFilled) : -1;
    this.width = top.length;
  }

  addGap(): void {
    if (!this.isAfterGap) this.found.gaps++;
    this.isAfterGap = true;
  }

  addRow(cells: string[], line: number): void {
    if (this.repeatsHeader(cells)) this.note('repeatedHeader', line);
    else {
      this.headers.see(cells, line, this.previous, this.isAfterGap);
      this.addWidth(cells, line);
      // A second table can have a title between the gap and its header.
      this.isAfterGap &&= cells.filter(isFilled).length === 1;
      this.previous = cells;
    }
  }

  note(oddity: Oddity, line: number): void {
    const tally = this.found.oddities[oddity] ?? { count: 0, line };
    tally.count++;
    this.found.oddities[oddity] = tally;
  }

  finish(lines: number): Irregularities {
    this.headers.finish();
    return { ...this.found, lines };
  }

  isStray(written: string[], cells: string[], spansLines: boolean): boolean {
    const { dialect } = this;
    return (
      hasStrayQuote(written, cells, dialect) || (spansLines && swallowsLines(written, dialect.delimiter, this.width))
    );
  }

  private repeatsHeader(cells: string[]): boolean {
    const { top, probe } = this;
    if (probe < 0 || cells[probe] !== top[probe]) return false;
    return cells.every((text, at) => text.trim().replace(/^"(.*)"$/, '$1') === (top[at] ?? '').trim());
  }

  private addWidth(cells: string[], line: number): void {
    const { widths, footnotes } = this.found;
    const width = cells.length;
    const hasHeader = this.top.length > 0;
    if (hasHeader && width > this.width && cells.slice(this.width).some(Boolean)) this.note('overflow', line);
    const isComment = width !== this.width && /^\s*(?:#|\/\/)/.test(cells[0] ?? '');
    if (isComment) return;
    if (width !== this.previous.length || !this.run) {
      this.run = widths.get(width) ?? { count: 0, line, runs: 0, blankEnds: 0 };
      this.run.runs++;
      widths.set(width, this.run);
    }
    this.run.count++;
    if (cells[width - 1] === '') this.run.blankEnds++;
    if ((width < this.width || width === 1) && (this.isAfterGap || isFootnote(cells, footnotes.length > 0))) {
      if (footnotes.length < MOST_FOOTNOTES) footnotes.push(width);
    } else if (footnotes.length > 0) footnotes.length = 0;
    if (!hasHeader) this.width = Math.max(this.width, width);
  }
}

const REMARK = /^(?:\W*(?:grand |sub)?totals?|sum|end|eof|trailer|notes?|sources?)\b|^[-=*(©]\D|\p{L}:(?: |$)/iu;

/** A sentence, a remark or a total, as against a row that was cut short. */
function isFootnote(cells: readonly string[], followsOne: boolean): boolean {
  const first = cells[0]?.trim().slice(0, 100) ?? '';
  const isSentence =
    /\p{L}\S* +\S*\p{L}/u.test(first) && cells.slice(1).every((text) => text === '' || text.startsWith(' '));
  return REMARK.test(first) || isSentence || (followsOne && !isValue(first));
}
