import Big from 'big.js';
import type { TypedCell, TypedField } from '../typed/table.ts';
import { DAY } from '../values/calendar.ts';
import { textOf } from './csv.ts';
import { microseconds } from './times.ts';

/** How a cell is shown. Each is its position among the workbook's cell formats. */
export const STYLES = {
  general: 'numFmtId="0"',
  header: 'numFmtId="49" fontId="1" applyFont="1"',
  // The prefix keeps `=1+1` and `007` text also once someone has edited the cell.
  text: 'numFmtId="49" quotePrefix="1"',
  whole: 'numFmtId="1"',
  date: 'numFmtId="164"',
  timestamp: 'numFmtId="165"',
  time: 'numFmtId="166"',
};

export const NUMBER_FORMATS = { 164: 'yyyy\\-mm\\-dd', 165: 'yyyy\\-mm\\-dd\\ hh:mm:ss', 166: 'hh:mm:ss' };

type Style = keyof typeof STYLES;
export type SheetColumn = Pick<TypedField, 'name' | 'type' | 'length'>;

const STYLE_NAMES = Object.keys(STYLES);
/** A spreadsheet shows and edits no more digits than these. */
const MOST_DIGITS = 15;
const DAYS_TO_1970 = 25_569;
/** Spreadsheets disagree on the days before this one. */
const FIRST_DAY = '1900-03-01';
const WIDEST = 60;

/** Characters that XML cannot hold are written as `_x0001_`, and so is the underscore of a text that looks like that. */
export function escaped(text: string): string {
  const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
  return text.replace(
    /[&<>"\uFFFE\uFFFF]|[^\P{Cc}\t\n]|_(?=x[\da-f]{4}_)/giu,
    (character) => entities[character] ?? `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
}

function letters(column: number): string {
  return (
    (column >= 26 ? letters(Math.floor(column / 26) - 1) : '') + String.fromCharCode('A'.charCodeAt(0) + (column % 26))
  );
}

/** Undefined where a spreadsheet's number would lose something of the value: a digit, a zone, or part of a millisecond. */
function numberFor(text: string, { name, precision, scale }: SheetColumn['type']): [Style, number] | undefined {
  if (name === 'integer' || name === 'decimal' || name === 'float') {
    if (scale === 0) return precision > MOST_DIGITS ? undefined : ['whole', Number(text)];
    const isExact =
      text.length <= MOST_DIGITS || (Math.abs(Number(text)) < 10 ** MOST_DIGITS && new Big(text).eq(Number(text)));
    return isExact ? ['general', Number(text)] : undefined;
  }
  if ((name !== 'date' && name !== 'timestamp' && name !== 'time') || /\.\d{4}/.test(text)) return undefined;
  const days = Number(microseconds(text) / 1000n) / DAY;
  if (name === 'time') return [name, days];
  return text < FIRST_DAY ? undefined : [name, days + DAYS_TO_1970];
}

function textXml(place: string, text: string, style: Style): string {
  return `<c r="${place}" s="${STYLE_NAMES.indexOf(style)}" t="inlineStr"><is><t xml:space="preserve">${escaped(text)}</t></is></c>`;
}

function cellXml(place: string, cell: TypedCell | undefined, { type }: SheetColumn): string {
  if (!cell) return '';
  if (type.name === 'flag' && typeof cell === 'string')
    return `<c r="${place}" t="b"><v>${Number(cell === 'true')}</v></c>`;
  const [style, number] = (typeof cell === 'string' && numberFor(cell, type)) || [];
  return style
    ? `<c r="${place}" s="${STYLE_NAMES.indexOf(style)}"><v>${number}</v></c>`
    : textXml(place, textOf(cell), 'text');
}

/** What a worksheet holds: a header that stays in view, over columns that are wide enough. */
export function* sheetXml(columns: readonly SheetColumn[], rows: Iterable<readonly TypedCell[]>): Generator<string> {
  const places = columns.map((_, at) => letters(at));
  const widths = columns.map(({ name, length, type }, at) => {
    const width = Math.min(WIDEST, 2 + Math.max(name.length, length, type.name === 'timestamp' ? 19 : 8));
    return `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`;
  });
  let piece = `<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>`;
  piece += `<cols>${widths.join('')}</cols><sheetData><row r="1">${columns.map(({ name }, at) => textXml(`${places[at]}1`, name, 'header')).join('')}</row>`;
  let number = 1;
  for (const row of rows) {
    number++;
    piece += `<row r="${number}">${columns.map((column, at) => cellXml(`${places[at]}${number}`, row[at], column)).join('')}</row>`;
    if (piece.length < 1 << 18) continue;
    yield piece;
    piece = '';
  }
  yield `${piece}</sheetData>`;
}
