/** A cell of a sheet. Both count from 0. */
export interface Place {
  row: number;
  column: number;
}

export interface Range {
  first: Place;
  last: Place;
}

const LETTERS = 26;
const CODE_OF_A = 65;

/** The column of a reference such as `AB12`. Every cell has one, so it is read by character codes. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= CODE_OF_A; at++)
    column = column * LETTERS + reference.charCodeAt(at) - CODE_OF_A + 1;
  return column - 1;
}

export function placeOf(reference: string): Place {
  return { row: Number(reference.replace(/\D/g, '')) - 1, column: columnOf(reference) };
}

export function rangeOf(reference: string): Range {
  const [first = '', last = first] = reference.replaceAll('$', '').split(':');
  return { first: placeOf(first), last: placeOf(last) };
}

export function lettersOf(column: number): string {
  const last = String.fromCharCode(CODE_OF_A + (column % LETTERS));
  return column < LETTERS ? last : lettersOf(Math.floor(column / LETTERS) - 1) + last;
}

export function referenceTo({ row, column }: Place): string {
  return `${lettersOf(column)}${row + 1}`;
}
