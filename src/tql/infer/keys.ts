import { words } from '../wording.ts';

const MOST_CANDIDATES = 3;

/** Whether a column's name says that it labels things, rather than measuring them. */
export function isIdentifierName(name: string): boolean {
  return /(^| )(id|ids|uuid|guid|key|sku|isbn|ean|ticker|symbol|ref|reference|code|nr|no)$|^id( |$)/.test(words(name));
}

/**
 * The columns worth testing for uniqueness, best first: those named as identifiers, then the first column. Any other
 * column that is unique is so by chance, and taking it for the key would turn an edit into a removed and an added row.
 */
export function keyCandidates(columns: readonly string[]): number[] {
  const named = [...columns.keys()].filter((index) => isIdentifierName(columns[index] ?? ''));
  return [...new Set([...named.slice(0, MOST_CANDIDATES - 1), 0])];
}

/** Whether no hash occurs twice. A typed open-addressing table holds ten million where a `Set` would need gigabytes. */
export function allDistinct(lists: readonly Float64Array[]): boolean {
  const size = Math.ceil(lists.reduce((total, list) => total + list.length, 1) * 1.5);
  const slots = new Float64Array(size);
  const scale = (size - 1) / 2 ** 53;
  for (const list of lists) {
    for (let index = 0; index < list.length; index++) {
      const hash = (list[index] as number) + 1;
      let at = Math.floor(hash * scale);
      for (; slots[at] !== 0; at = at + 1 === size ? 0 : at + 1) if (slots[at] === hash) return false;
      slots[at] = hash;
    }
  }
  return true;
}
