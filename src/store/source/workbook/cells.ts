import { isSet } from './archive.ts';
import { isoOfSerial } from './dates.ts';
import { GENERAL, type NumberFormat } from './formats.ts';
import { unescaped } from './texts.ts';

/** What every sheet of a workbook needs for its cells to be read. */
export interface Lookups {
  texts: string[];
  formats: NumberFormat[];
  is1904: boolean;
}

/** A cell as the sheet's XML has it. */
export interface StoredCell {
  type: string;
  style: number;
  /** For an inline text, that text. */
  value: string | undefined;
  hasFormula: boolean;
}

/** A `false date` is a number in a date's format that is no day. `other` is a date, a time, a truth value or nothing. */
export type CellKind = 'number' | 'text' | 'other' | 'error' | 'uncalculated' | 'duration' | 'false date';

export interface Cell {
  text: string;
  kind: CellKind;
  /** Of a number: that of its format. */
  unit?: string;
}

function numberCell(value: string, format: NumberFormat, is1904: boolean): Cell {
  const number = Number(value);
  if (Number.isNaN(number)) return { text: value, kind: 'text' };
  // Some programs write whole numbers that a double cannot hold.
  const text = !Number.isSafeInteger(number) && /^-?\d+$/.test(value) ? value : String(number);
  // The zeros of a code such as 02134 are in its format alone.
  if (format.kind === 'number' && format.digits && /^\d+$/.test(text))
    return { text: text.padStart(format.digits, '0'), kind: 'text' };
  if (format.kind === 'number') return { text, kind: 'number', unit: format.unit };
  if (format.kind === 'duration') return { text, kind: 'duration' };
  const iso = isoOfSerial(number, format.kind, is1904);
  return iso === undefined ? { text, kind: 'false date' } : { text: iso, kind: 'other' };
}

/** The stored value of a cell, whatever its format rounds away. */
export function readCell({ type, style, value, hasFormula }: StoredCell, { texts, formats, is1904 }: Lookups): Cell {
  if (value === undefined || (type !== 'str' && type !== 'inlineStr' && value.trim() === ''))
    return { text: '', kind: hasFormula ? 'uncalculated' : 'other' };
  switch (type) {
    case 's': {
      const text = texts[Number(value)];
      if (text === undefined) throw new Error(`a cell names text ${value}, which the workbook lacks`);
      return { text, kind: 'text' };
    }
    case 'inlineStr':
      return { text: value, kind: 'text' };
    case 'str':
      return { text: unescaped(value), kind: 'text' };
    case 'b':
      return { text: String(isSet(value)), kind: 'other' };
    case 'e':
      return { text: value, kind: 'error' };
    case 'd':
      return { text: formats[style]?.kind === 'date' ? value.replace(/T[0:.]+Z?$/, '') : value, kind: 'other' };
    default:
      return numberCell(value, formats[style] ?? GENERAL, is1904);
  }
}
