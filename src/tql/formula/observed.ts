import { groupBy, unique, uniqueBy } from '../collections.ts';
import { nearest, shorten } from '../wording.ts';

/** The cells of a column that a formula needed as numbers or dates, and could not read. */
export interface Unreadable {
  column: string;
  cells: number;
  example: string;
}

/** A cell with no value: a stray, or a marker such as `NA`. */
export interface Gap {
  column: string;
  text: string;
  isMarker: boolean;
}

/** A text that a formula compares with a column's cells. */
export interface Sought {
  column: string;
  text: string;
  isHeld: boolean;
  /** A cell that differs from it only in case. */
  variant: string | undefined;
  /** What may have been meant, if no cell holds it. */
  nearest: string | undefined;
}

/** What reading some rows showed, as plain data. Each list is by column, and `guesses` by kind and column. */
export interface Sightings {
  strays: Unreadable[];
  markers: [column: string, texts: string[]][];
  units: [column: string, units: string[]][];
  guesses: [kind: string, sentence: string][];
  sought: Sought[];
  shifted: string[];
}

interface Search {
  position: number;
  /** By their small letters. */
  texts: Map<string, Sought[]>;
  seen: Set<string>;
}

const MOST_REMEMBERED = 1000;

/** Counts each cell once, however many interpretations stumble on it. */
class Tally {
  private readonly columns = new Map<string, Unreadable & { row: readonly string[] }>();

  add({ column, text }: Gap, row: readonly string[]): void {
    const known = this.columns.get(column);
    if (known?.row !== row)
      this.columns.set(column, { column, example: text, ...known, cells: (known?.cells ?? 0) + 1, row });
  }

  list(): Unreadable[] {
    return Array.from(this.columns.values(), ({ column, cells, example }) => ({ column, cells, example }));
  }
}

/** What came to light while a formula read its rows, and may make its result less than certain. */
export class Observed {
  /** Every cell that was left out, and those of them that are no marker. */
  readonly leftOut = new Tally();
  readonly strays = new Tally();
  /** By column: the markers that were left out, and the units of the numbers that were read. Blank is no unit. */
  readonly markers = new Map<string, Set<string>>();
  readonly units = new Map<string, Set<string>>();
  /** One sentence for each kind of guess in each column. */
  readonly guesses = new Map<string, string>();
  /** The columns of which a time compared differently in the asker's zone than it would as it is written. */
  readonly shifted = new Set<string>();
  private pending: Gap[] = [];
  private readonly searches = new Map<string, Search>();

  /** A gap counts only once `keepGaps` says that its row could have mattered. */
  noteGap(gap: Gap): void {
    this.pending.push(gap);
  }

  dropGaps(): void {
    if (this.pending.length > 0) this.pending = [];
  }

  /** Drops the gaps, and says whether one of them was a stray. */
  takeStray(): boolean {
    const isStray = this.pending.some(({ isMarker }) => !isMarker);
    this.dropGaps();
    return isStray;
  }

  keepGaps(row: readonly string[]): void {
    if (this.pending.length === 0) return;
    for (const gap of this.pending) {
      if (gap.isMarker) setIn(this.markers, gap.column).add(gap.text.trim());
      else this.strays.add(gap, row);
      this.leftOut.add(gap, row);
    }
    this.pending = [];
  }

  guess(column: string, kind: string, sentence: () => string): void {
    const key = `${kind} ${column}`;
    if (!this.guesses.has(key)) this.guesses.set(key, sentence());
  }

  unitsOf(column: string): Set<string> {
    return setIn(this.units, column);
  }

  seek(column: string, position: number, text: string): void {
    const search: Search = this.searches.get(column) ?? { position, texts: new Map(), seen: new Set() };
    const key = text.trim().toLowerCase();
    const alike = search.texts.get(key) ?? [];
    if (!alike.some((sought) => sought.text === text))
      alike.push({ column, text, isHeld: false, variant: undefined, nearest: undefined });
    search.texts.set(key, alike);
    this.searches.set(column, search);
  }

  /** Looks for the sought texts in a row. It must see every row, selected or not. */
  search(cells: readonly string[]): void {
    for (const { position, texts, seen } of this.searches.values()) {
      const written = cells[position] ?? '';
      if (seen.has(written)) continue;
      if (seen.size < MOST_REMEMBERED) seen.add(written);
      const bare = written.trim();
      for (const sought of texts.get(bare.toLowerCase()) ?? []) {
        if (bare === sought.text.trim()) sought.isHeld = true;
        else sought.variant ??= bare;
      }
    }
  }

  sightings(): Sightings {
    const listed = (sets: Map<string, Set<string>>): [string, string[]][] =>
      Array.from(sets, ([column, texts]) => [column, [...texts]]);
    return {
      strays: this.strays.list(),
      markers: listed(this.markers),
      units: listed(this.units),
      guesses: [...this.guesses],
      sought: this.sought(),
      shifted: [...this.shifted],
    };
  }

  sought(): Sought[] {
    return [...this.searches.values()].flatMap(({ texts, seen }) => {
      const held = [...seen].map((text) => shorten(text.trim())).filter(Boolean);
      return [...texts.values()].flat().map((one) => (one.isHeld ? one : { ...one, nearest: nearest(one.text, held) }));
    });
  }
}

/** What several readings of one table showed between them. */
export function joinSightings(all: readonly Sightings[]): Sightings {
  const joined = (lists: [string, string[]][]): [string, string[]][] =>
    Array.from(
      groupBy(lists, ([column]) => column),
      ([column, own]) => [column, unique(own.flatMap(([, texts]) => texts))],
    );
  const strays = all.flatMap((each) => each.strays).sort((a, b) => b.cells - a.cells);
  return {
    strays: uniqueBy(strays, ({ column }) => column),
    markers: joined(all.flatMap(({ markers }) => markers)),
    units: joined(all.flatMap(({ units }) => units)),
    guesses: uniqueBy(
      all.flatMap(({ guesses }) => guesses),
      ([kind]) => kind,
    ),
    sought: all.flatMap(({ sought }) => sought),
    shifted: unique(all.flatMap(({ shifted }) => shifted)),
  };
}

function setIn(sets: Map<string, Set<string>>, column: string): Set<string> {
  const set = sets.get(column) ?? new Set();
  sets.set(column, set);
  return set;
}
