import Big from 'big.js';
import { lettersOf } from '../table/sheet-places.ts';
import type { TypedCell, TypedField } from '../typed/table.ts';
import { DAY } from '../values/calendar.ts';
import { textOf } from './csv.ts';
import { microseconds } from './times.ts';

function format(id: number, attributes = '', content = ''): string {
  return `<xf numFmtId="${id}" xfId="0" applyNumberFormat="1"${attributes}>${content}</xf>`;
}

export const NUMBER_FORMATS = {
  164: 'yyyy\\-mm\\-dd',
  165: 'yyyy\\-mm\\-dd\\ hh:mm:ss',
  166: 'yyyy\\-mm\\-dd\\ hh:mm:ss.000',
  167: 'hh:mm:ss',
  168: '"TRUE";"TRUE";"FALSE"',
};

/** How a cell is shown. A cell names its style by its position here. */
export const STYLES = {
  general: format(0),
  header: format(49, ' fontId="1" applyFont="1"'),
  // The prefix keeps `=1+1` and `007` text also once someone has edited the cell.
  text: format(49, ' quotePrefix="1"'),
  lines: format(49, ' quotePrefix="1" applyAlignment="1"', '<alignment wrapText="1"/>'),
  whole: format(1),
  date: format(164),
  timestamp: format(165),
  fineTimestamp: format(166),
  time: format(167),
  flag: format(168),
};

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
  return text < FIRST_DAY ? undefined : [text.includes('.') ? 'fineTimestamp' : name, days + DAYS_TO_1970];
}

function textXml(place: string, text: string, style: Style): string {
  return `<c r="${place}" s="${STYLE_NAMES.indexOf(style)}" t="inlineStr"><is><t xml:space="preserve">${escaped(text)}</t></is></c>`;
}

function cellXml(place: string, cell: TypedCell | undefined, { type }: SheetColumn): string {
  if (!cell) return '';
  if (type.name === 'flag' && typeof cell === 'string')
    return `<c r="${place}" s="${STYLE_NAMES.indexOf('flag')}" t="b"><v>${Number(cell === 'true')}</v></c>`;
  const [style, number] = (typeof cell === 'string' && numberFor(cell, type)) || [];
  return style
    ? `<c r="${place}" s="${STYLE_NAMES.indexOf(style)}"><v>${number}</v></c>`
    : textXml(place, textOf(cell), textOf(cell).includes('\n') ? 'lines' : 'text');
}

/** What a worksheet holds: a header that stays in view, over columns that are wide enough. */
export function* sheetXml(columns: readonly SheetColumn[], rows: Iterable<readonly TypedCell[]>): Generator<string> {
  const places = columns.map((_, at) => lettersOf(at));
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
