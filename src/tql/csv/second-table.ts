import { unique } from '../collections.ts';
import { isDatum, isYear, kindOf } from './kinds.ts';
import { isFilled } from './sample.ts';

/** A row with no value in it, which may be the header of another table. */
interface Words {
  cells: string[];
  line: number;
  above: string[];
  isAfterGap: boolean;
}

/** Watches the rows of a table go by, for one that is a header to the next. */
export class HeaderWatch {
  private words: Words | undefined;

  constructor(private readonly onHeader: (line: number) => void) {}

  see(cells: string[], line: number, above: string[], isAfterGap: boolean): void {
    const { words } = this;
    const hasValues = mayHoldValue(cells);
    if (words && (hasValues ? namesValues(words, cells) : beginsOtherText(words, cells))) this.onHeader(words.line);
    const namesYears = isAfterGap && cells.filter(isYear).length > 1 && !cells.some(isDatum);
    this.words = !hasValues || namesYears ? { cells, line, above, isAfterGap } : undefined;
  }

  /** A chunk can end between a header and its rows, so its last row is judged by the one above. */
  finish(): void {
    const { words } = this;
    if (words && !isApart(words) && namesValues(words, words.above)) this.onHeader(words.line);
  }
}

function isApart({ cells, above, isAfterGap }: Words): boolean {
  return isAfterGap || (above.length > 0 && cells.length !== above.length);
}

/** Different words over values are names. Amid the rows it takes more of them, since a row can hold notes. */
function namesValues(words: Words, row: string[]): boolean {
  const { cells } = words;
  const filled = cells.filter(isFilled).length;
  if (filled < 2 || filled < row.filter(isFilled).length - 1 || cells.length !== row.length) return false;
  const isName = (text: string, at: number): boolean =>
    (kindOf(text) === 'text' || isYear(text)) && isDatum(row[at] ?? '');
  const names = cells.filter(isName);
  const fewest = isApart(words) ? 1 : isName(cells[0] ?? '', 0) ? 2 : 3;
  return names.length >= fewest && unique(names).length === names.length;
}

/** With no values to go by, it takes a gap, and two full rows of another width that are no sentences. */
function beginsOtherText({ cells, above, isAfterGap }: Words, row: string[]): boolean {
  if (!isAfterGap || above.length === 0 || cells.length === above.length || cells.length !== row.length) return false;
  return cells.length > 1 && [...cells, ...row].every((text) => /^\S/.test(text));
}

/** The fast test, which every row takes: some cell begins with a digit, or ends with one and is no word. */
function mayHoldValue(cells: readonly string[]): boolean {
  for (const text of cells) {
    if (text === '') continue;
    const first = text.charCodeAt(0);
    if (isDigit(first) || (!isLetter(first) && isDigit(text.charCodeAt(text.length - 1)))) return true;
  }
  return false;
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

function isLetter(code: number): boolean {
  return (code >= 65 && code <= 90) || (code >= 97 && code <= 122);
}
