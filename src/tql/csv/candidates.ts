import { sum } from '../collections.ts';
import { findHeader, type Header, type HeaderRules } from './header.ts';
import type { Quoting } from './quoting.ts';
import { isFilled, type SampleRecord, share } from './sample.ts';
import { wholeness } from './seams.ts';
import { rareSupport, type SplitTable, SUPPORT, usualSupport } from './support.ts';
import { isComment } from './titles.ts';

/** The table that one delimiter makes of a sample. */
export interface Candidate extends Quoting {
  header: Header;
  /** From 0 to 2: how far the rows are as wide as the header, and as each other. */
  regularity: number;
  /** Whether no cell shows a sign of another delimiter. */
  isWhole: boolean;
  /** A flawless table with a header has a little over 4.5. */
  score: number;
  /** See `SUPPORT`. */
  support: number;
}

export const USUAL_DELIMITERS = [',', ';', '\t', '|'];
/** Even rows alone do not prove these, since they stand in ordinary text more often than between cells. */
export const RARE_DELIMITERS = [' ', '#', ':', '~', '^'];

const JUDGED_ROWS = 20;

export function candidateOf(quoting: Quoting, rules: HeaderRules): Candidate {
  const { records, syntax } = quoting.sample;
  const header = findHeader(records, rules);
  const { body, first } = header;
  const end = Math.max(header.end, first + 1);
  const top = records[first];
  const width = Math.max(0, ...records.slice(first, end).map(({ cells }) => cells.length));
  if (!top || width < 2) return { ...quoting, header, regularity: 0, isWhole: false, score: 0, support: SUPPORT.none };

  const rows = withoutFootnotes(records.slice(end).filter((record) => !isComment(record, body)));
  const fitsHeader = ({ cells }: SampleRecord): boolean =>
    cells.length === width || (cells.length === width + 1 && !isFilled(cells.at(-1)));
  const table: SplitTable = {
    syntax,
    titles: records.slice(0, first).filter((record) => !isComment(record, body)),
    top,
    rows,
    header,
    asHeader: share(rows, fitsHeader),
    asEachOther: share(rows, ({ cells }) => cells.length > 1 && cells.length === body.width),
  };
  const support = USUAL_DELIMITERS.includes(syntax.delimiter) ? usualSupport(table) : rareSupport(table);
  const whole = [top, ...rows.slice(0, JUDGED_ROWS)].map(wholeness);
  const isWhole = whole.every((part) => part === 1);
  const regularity = table.asHeader + table.asEachOther;
  return { ...quoting, header, regularity, isWhole, score: scoreOf(table, whole), support };
}

/** Closing lines that are not split are footnotes, unless they outnumber the rows and no gap sets them apart. */
function withoutFootnotes(records: SampleRecord[]): SampleRecord[] {
  const end = records.findLastIndex(({ cells }) => cells.length > 1 || /[,;\t|]\S/.test(cells[0] ?? '')) + 1;
  const areFootnotes = end * 2 > records.length || (end > 0 && Boolean(records[end]?.gap));
  return areFootnotes ? records.slice(0, end) : records;
}

/** `whole` is the wholeness of its first records. */
function scoreOf({ syntax, titles, top, rows, header, asHeader, asEachOther }: SplitTable, whole: number[]): number {
  const judged = [top, ...rows.slice(0, JUDGED_ROWS)];
  const lastTitle = titles.at(-1);
  const hasInnerTab = ({ written }: SampleRecord): boolean =>
    written.some((text) => /^[^"]*\S\t+\S|^\t$/.test(text.slice(0, 200)));
  const parts = {
    // A last line that alone is split makes no even table of those above it.
    evenRows: lastTitle && rows.length === 0 ? 0 : asHeader + asEachOther,
    wholeCells: (2 * sum(whole)) / whole.length,
    wholeNames: header.end > header.first && asHeader > 0.5 && whole[0] === 1 ? 0.5 : 0,
    // A tab inside a cell is rarer than any other delimiter there.
    innerTabs: -1.5 * share(judged, hasInnerTab),
    titles: lastTitle ? -0.25 - titles.length / (titles.length + rows.length + 1) / 2 : 0,
    titleThatSplitsOtherwise: lastTitle && wholeness(lastTitle) < 1 ? -0.5 : 0,
    rarity: USUAL_DELIMITERS.includes(syntax.delimiter) ? 0 : -0.75,
    widthToBreakTies: Math.min(top.cells.length, 20) / 100,
  };
  return sum(Object.values(parts));
}
