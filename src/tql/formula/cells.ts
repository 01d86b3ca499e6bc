import Big from 'big.js';
import type { Notes } from '../model/facets.ts';
import { byColumn } from '../model/rows.ts';
import { readingOf } from '../model/structure.ts';
import { hasShortYear, isCenturyDisputed } from '../values/calendar.ts';
import {
  atTimeOfDay,
  clockIn,
  digitsOf,
  flagIn,
  type Moment,
  markerNumbers,
  momentIn,
  numberCellIn,
  numberIn,
} from '../values/cell.ts';
import { type Bound, readCensored, valueAt } from '../values/censored.ts';
import type { ColumnReading } from '../values/reading.ts';
import { unitName } from '../values/units.ts';
import { type Gap, Observed } from './observed.ts';

/** A column's reading, with what one interpretation adds to it. */
export interface InterpretedColumn extends ColumnReading {
  position: number;
  name: string;
  /** The position of the column that `timeIn` names, or -1. */
  clock: number;
  factor: string;
  /** Texts that are read as other texts. One that is paired with itself keeps its edge spaces. */
  same: [string, string][];
  /** The zone of times that name none. */
  zone?: string;
  /** The one unit whose numbers count. */
  only?: string;
  /** Where a value such as `<5` is put. */
  bound?: Bound;
}

/** A function of the current row. Null stands for a blank, a missing value, or a cell that cannot be read. */
export type Getter<T> = (cells: readonly string[]) => T | null;

export function plainColumns(columns: readonly string[], notes: Notes): (name: string) => InterpretedColumn {
  const structure = byColumn(notes.structure);
  return (name) => {
    const reading = readingOf(structure.get(name));
    const clock = reading.timeIn === undefined ? -1 : columns.indexOf(reading.timeIn);
    return { ...reading, position: columns.indexOf(name), name, clock, factor: '1', same: [] };
  };
}

/** What a text is read as: without its edge spaces, and blank if it stands for no value. */
export function spellingIn({ missing, same }: InterpretedColumn): (written: string) => string {
  const replacements = new Map([
    ...missing.map((text) => [text.trim(), ''] as const),
    ...same.map(([from, to]) => [from, from === to ? to : to.trim()] as const),
  ]);
  if (replacements.size === 0) return (written) => written.trim();
  return (written) => replacements.get(written) ?? replacements.get(written.trim()) ?? written.trim();
}

/** Whether a text is a marker of a column of numbers, however it is spelled. */
export function markerTest(column: InterpretedColumn): (text: string) => boolean {
  const markers = column.kind === 'number' ? markerNumbers(column).map((digits) => new Big(digits)) : [];
  if (markers.length === 0) return () => false;
  return (text) => {
    const digits = numberIn(text, column);
    return digits !== undefined && markers.some((marker) => marker.eq(digits));
  };
}

const BITS = [new Big(0), new Big(1)] as const;

/** Reads cells for any number of interpretations, parsing each once however many of them ask for it. */
export class CellReader {
  readonly observed = new Observed();
  private readonly getters = new Map<string, Getter<unknown>>();

  text(column: InterpretedColumn): Getter<string> {
    const spell = spellingIn(column);
    const isMarker = markerTest(column);
    return (cells) => {
      const text = spell(cells[column.position] ?? '');
      return text === '' || isMarker(text) ? null : text;
    };
  }

  flag(column: InterpretedColumn): Getter<boolean> {
    return this.parsed('flag', column, (text) => flagIn(text, column));
  }

  number(column: InterpretedColumn): Getter<Big> {
    if (column.flags) {
      // Whatever digits it is written in, true counts as 1.
      const flag = this.flag(column);
      return (cells) => {
        const value = flag(cells);
        return value === null ? null : BITS[value ? 1 : 0];
      };
    }
    const { name, mark, isMarkOpen, factor, only, bound } = column;
    const markers = markerNumbers(column).map((digits) => new Big(digits));
    const units = this.observed.unitsOf(name);
    return this.parsed('number', column, (text) => {
      const number = numberCellIn(text, column);
      const digits = number && digitsOf(number, column);
      if (!number || digits === undefined) {
        const censored = bound && readCensored(text, mark);
        return censored && (valueAt(censored, bound)?.times(factor) ?? null);
      }
      const value = new Big(digits);
      if (markers.some((marker) => marker.eq(value))) return null;
      const isBareZero = number.unit === '' && value.c[0] === 0;
      if (!isBareZero) units.add(number.unit);
      if (only !== undefined && !isBareZero && unitName(number.unit) !== unitName(only)) {
        if (number.unit === '' && only !== '%')
          this.observed.guess(
            name,
            'unit',
            () => `numbers of ${name} that name no unit, such as ${text}, were not taken for ${only}`,
          );
        return null;
      }
      if (isMarkOpen && number.point && number.comma && number.point !== number.comma)
        this.observed.guess(
          name,
          'mark',
          () => `${text} in ${name} was read with a decimal ${mark}, which nothing proves`,
        );
      return factor === '1' ? value : value.times(factor);
    });
  }

  moment(column: InterpretedColumn): Getter<Moment> {
    const { name, firstYear } = column;
    return this.parsed('moment', { ...column, zone: undefined }, (text) => {
      const moment = momentIn(text, column);
      const year = moment && !firstYear && hasShortYear(moment.date.pattern) && new Date(moment.wall).getUTCFullYear();
      if (year && isCenturyDisputed(year))
        this.observed.guess(name, 'century', () => `${text} in ${name} was put in ${year}, which nothing proves`);
      return moment;
    });
  }

  /** A day with the time that another column gives it. */
  timedMoment(column: InterpretedColumn): Getter<Moment> {
    const day = this.moment(column);
    if (column.clock < 0) return day;
    return (cells) => {
      const moment = day(cells);
      return moment && atTimeOfDay(moment, cells[column.clock] ?? '');
    };
  }

  /** Milliseconds after midnight. */
  clock(column: InterpretedColumn): Getter<number> {
    return this.parsed('clock', column, clockIn);
  }

  /** `parse` gives null for a cell that has no value, and undefined for one that it cannot read. */
  private parsed<T>(kind: string, column: InterpretedColumn, parse: (text: string) => T | null | undefined): Getter<T> {
    const key = JSON.stringify([kind, column]);
    const known = this.getters.get(key);
    if (known) return known as Getter<T>;
    const spell = spellingIn(column);
    let row: readonly string[] | undefined;
    let value: T | null | undefined;
    let gap: Gap | undefined;
    const getter: Getter<T> = (cells) => {
      if (cells !== row) {
        row = cells;
        const written = cells[column.position] ?? '';
        const text = spell(written);
        value = text === '' ? null : parse(text);
        // A marker such as NA is no surprise, but a total that leaves it out should still say so.
        const isMarker = text === '' && /[^\d\s.,-]/.test(written);
        gap = isMarker || value === undefined ? { column: column.name, text: written, isMarker } : undefined;
      }
      if (gap) this.observed.noteGap(gap);
      return value ?? null;
    };
    this.getters.set(key, getter);
    return getter;
  }
}
