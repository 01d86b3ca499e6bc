/** How often something occurs, and the line of the first, counted from 0 at the start of the text. */
export interface Tally {
  count: number;
  line: number;
}

/** The rows of one width. */
export interface WidthTally extends Tally {
  /** Neighbours form one run. */
  runs: number;
  /** Those whose last cell is empty. */
  blankEnds: number;
}

const ODDITIES = ['marker', 'strayQuote', 'repeatedHeader', 'secondTable', 'overflow'] as const;
export type Oddity = (typeof ODDITIES)[number];

/** What is uneven in a run of records. Whether it is damage shows only against the whole table. */
export interface Irregularities {
  lines: number;
  /** The rows that follow a blank record. */
  gaps: number;
  widths: Map<number, WidthTally>;
  /** The width of each closing row that reads as a footnote. */
  footnotes: number[];
  oddities: Partial<Record<Oddity, Tally>>;
}

export const MOST_FOOTNOTES = 200;

export function noIrregularities(): Irregularities {
  return { lines: 0, gaps: 0, widths: new Map(), footnotes: [], oddities: {} };
}

/** Appends what was found in the text that follows, which has `rows` rows. */
export function addIrregularities(whole: Irregularities, next: Irregularities, rows: number): void {
  const added = (held: Tally | undefined, more: Tally): Tally => ({
    count: (held?.count ?? 0) + more.count,
    line: held?.line ?? whole.lines + more.line,
  });
  for (const [width, more] of next.widths) {
    const held = whole.widths.get(width);
    const runs = (held?.runs ?? 0) + more.runs;
    whole.widths.set(width, { ...added(held, more), runs, blankEnds: (held?.blankEnds ?? 0) + more.blankEnds });
  }
  for (const oddity of ODDITIES) {
    const more = next.oddities[oddity];
    if (more) whole.oddities[oddity] = added(whole.oddities[oddity], more);
  }
  const stillClosing = next.footnotes.length === rows ? whole.footnotes : [];
  whole.footnotes = [...stillClosing, ...next.footnotes].slice(-MOST_FOOTNOTES);
  whole.gaps += next.gaps;
  whole.lines += next.lines;
}
