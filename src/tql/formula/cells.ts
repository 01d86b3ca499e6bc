import Big from 'big.js';
import type { Notes } from '../model/facets.ts';
import { byColumn } from '../model/rows.ts';
import { readingOf } from '../model/structure.ts';
import { type DateCell, wallTime } from '../values/calendar.ts';
import { readDate } from '../values/dates.ts';
import { readNumber } from '../values/numbers.ts';
import type { ColumnReading } from '../values/reading.ts';

/** A column's reading, with what one interpretation adds to it. */
export interface InterpretedColumn extends ColumnReading {
  position: number;
  name: string;
  factor: string;
  /** Texts that are read as other texts. */
  same: [string, string][];
  /** The zone of times that name none. */
  zone?: string;
}

/** A function of the current row. Null stands for a blank, a missing value, or a cell that cannot be read. */
export type Getter<T> = (cells: readonly string[]) => T | null;

/** A date, with the time that it shows under the column's order. */
export interface Moment {
  wall: number;
  date: DateCell;
}

/** The cells of a column that a formula needed as numbers or dates, and could not read. */
export interface Unreadable {
  column: string;
  cells: number;
  example: string;
}

export function plainColumns(columns: readonly string[], notes: Notes): (name: string) => InterpretedColumn {
  const structure = byColumn(notes.structure);
  return (name) => ({
    ...readingOf(structure.get(name)),
    position: columns.indexOf(name),
    name,
    factor: '1',
    same: [],
  });
}

/** Reads cells for any number of interpretations, parsing each once however many of them ask for it. */
export class CellReader {
  private readonly getters = new Map<string, Getter<unknown>>();
  private readonly faults = new Map<string, Unreadable & { row: readonly string[] | undefined }>();

  get unreadable(): Unreadable[] {
    return Array.from(this.faults.values(), ({ column, cells, example }) => ({ column, cells, example }));
  }

  text({ position, missing, same }: InterpretedColumn): Getter<string> {
    const replacements = new Map<string, string>([...missing.map((text): [string, string] => [text, '']), ...same]);
    return (cells) => {
      const written = cells[position] ?? '';
      const text = replacements.size > 0 ? (replacements.get(written) ?? written) : written;
      return text.trim() === '' ? null : text;
    };
  }

  number(reading: InterpretedColumn): Getter<Big> {
    const { mark, factor, missing } = reading;
    // -999 is the same marker as -999.0.
    const markers = missing.flatMap((text) => readNumber(text)?.[mark] ?? []).map((digits) => new Big(digits));
    return this.parsed('number', reading, (text) => {
      const digits = readNumber(text)?.[mark];
      if (digits === undefined) return undefined;
      const value = new Big(digits);
      if (markers.some((marker) => marker.eq(value))) return null;
      return factor === '1' ? value : value.times(factor);
    });
  }

  moment(reading: InterpretedColumn): Getter<Moment> {
    return this.parsed('moment', { ...reading, zone: undefined }, (text) => {
      const date = readDate(text);
      const wall = date && wallTime(date, reading.order);
      return date && wall !== undefined ? { wall, date } : undefined;
    });
  }

  private parsed<T>(
    kind: string,
    reading: InterpretedColumn,
    parse: (text: string) => T | null | undefined,
  ): Getter<T> {
    const key = JSON.stringify([kind, reading]);
    const known = this.getters.get(key);
    if (known) return known as Getter<T>;
    const textOf = this.text(reading);
    let last: { row: readonly string[] | undefined; value: T | null } = { row: undefined, value: null };
    const getter: Getter<T> = (cells) => {
      if (cells === last.row) return last.value;
      const text = textOf(cells);
      const value = text === null ? null : parse(text);
      // A marker such as NA is no surprise, but a total that leaves it out should still say so.
      if (value === undefined || (text === null && /[^\d\s.,-]/.test(cells[reading.position] ?? '')))
        this.report(reading, cells);
      last = { row: cells, value: value ?? null };
      return last.value;
    };
    this.getters.set(key, getter);
    return getter;
  }

  private report({ name, position }: InterpretedColumn, row: readonly string[]): void {
    const fault = this.faults.get(name) ?? { column: name, cells: 0, example: row[position] ?? '', row: undefined };
    if (fault.row !== row) this.faults.set(name, { ...fault, cells: fault.cells + 1, row });
  }
}
