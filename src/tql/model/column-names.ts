import { TqlError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { normalise, thousands } from '../wording.ts';

/** Keys that break plain objects, or fast-json-patch's handling of them. */
const UNSAFE_KEYS = ['__proto__', 'hasOwnProperty'];

export function checkWidth(width: number): void {
  if (width <= LIMITS.columns) return;
  throw new TqlError(
    'too_large',
    `${thousands(width)} columns, and the limit is ${thousands(LIMITS.columns)}`,
    'check the delimiter and the line ends, or reshape the table so that it has fewer columns and more rows',
  );
}

/** Unique names for `width` columns. A usable header keeps its text; the others become `column_3` or `qty_2`. */
export function columnNames(header: readonly string[], width = header.length): string[] {
  checkWidth(Math.max(width, header.length));
  const written = new Set(header);
  const taken = new Set(UNSAFE_KEYS);
  const repeats = new Map<string, number>();
  return Array.from({ length: Math.max(width, header.length) }, (_, index) => {
    const text = header[index] ?? '';
    const stem = text.trim() === '' ? `column_${index + 1}` : text;
    let name = stem;
    while (taken.has(name) || (name !== text && written.has(name))) {
      const repeat = (repeats.get(stem) ?? 1) + 1;
      repeats.set(stem, repeat);
      name = `${stem}_${repeat}`;
    }
    taken.add(name);
    return name;
  });
}

/** Finds the table's column for a name from elsewhere: the same one, or the only one that is spelled alike. */
export function columnMatcher(columns: readonly string[]): (name: string) => string | undefined {
  const spellings = columns.map(normalise);
  return (name) => {
    if (columns.includes(name)) return name;
    const at = spellings.indexOf(normalise(name));
    return at === spellings.lastIndexOf(normalise(name)) ? columns[at] : undefined;
  };
}
