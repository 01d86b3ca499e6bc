import { itemAt } from '../collections.ts';
import { isBeyondChance, pairByContent, pairCorrectedKeys, pairLikeliest, pairReplacements } from './by-content.ts';
import { pairByKey, testKey } from './by-key.ts';
import type { ColumnComparison } from './comparison.ts';
import { countsAfresh, countsRows, isRelabelled, mayBeCounter } from './counters.ts';
import { Evidence } from './evidence.ts';
import type { Pairing } from './pairing.ts';
import type { Samples } from './samples.ts';

/** The columns that are taken to tell rows apart, by their positions in the later table. */
export interface Key {
  columns: readonly number[];
  /**
   * A person `confirmed` it; or it is unique and `named` as an identifier; or it is `guessed` from being the first
   * column; or it is guessed in one version and `repeats` in the other.
   */
  standing: 'confirmed' | 'named' | 'guessed' | 'repeats';
}

/** What there is to know a changed row by. Columns are counted as in the later table. */
export interface Clues {
  columnOrigin: readonly number[];
  comparisons: readonly (ColumnComparison | undefined)[];
  samples: Samples;
  key: Key;
  /** Whether a row that kept its content under a new key is paired, as a guess, even if the key is `named`. */
  suspectsKeys: boolean;
}

export interface Identified {
  pairing: Pairing;
  /** The columns whose numbers changed only because the rows were counted again. */
  renumbered: number[];
}

/** Either a correction or a new row, so whatever this pairs is unsure, unless only the key's spelling changed. */
function pairChangedKeys(pairing: Pairing, evidence: Evidence, content: number[], clues: Clues): void {
  const everything = [...evidence.comparisons.keys()];
  const { after } = pairing.unpaired();
  const found = pairing.copy();
  pairLikeliest(found, { evidence, columns: content }, false);
  pairCorrectedKeys(found, evidence);
  const inPlace = pairing.copy();
  if (clues.key.standing !== 'named') pairCorrectedKeys(inPlace, evidence);
  for (const to of after) {
    const from = itemAt(found.origin, to);
    const isSpelling = from >= 0 && evidence.edits(from, to, everything).length === 0;
    const isShown = clues.key.standing !== 'confirmed' && (clues.suspectsKeys || inPlace.origin[to] === from);
    if (from >= 0 && (isSpelling || isShown)) pairing.pair(from, to, isSpelling);
  }
}

/**
 * Pairs the rows that changed, given the pairings by equal chunks and by equal text.
 *
 * 1. A confirmed key pairs them.
 * 2. Any other key, or a column that counted the rows, is tested against their content.
 * 3. Without either, content pairs them.
 */
export function identifyRows(byChunks: Pairing, byText: Pairing, clues: Clues): Identified {
  const { before, after } = byText.unpaired();
  if (before.length === 0 || after.length === 0) return { pairing: byText, renumbered: [] };
  const { samples, key: given } = clues;
  const shared = byText.columns;
  const evidence = new Evidence(
    byText,
    shared.flatMap((column) => clues.comparisons[column] ?? []),
  );
  const at = (column: number): [from: number, to: number] => [
    itemAt(clues.columnOrigin, itemAt(shared, column)),
    itemAt(shared, column),
  ];
  const everything = [...shared.keys()];
  const stated = given.columns.map((column) => shared.indexOf(column));
  const isConfirmed = given.standing === 'confirmed' && stated.length > 0;
  const counters = everything.filter((column) =>
    stated.includes(column)
      ? !isConfirmed && stated.length === 1 && mayBeCounter(samples, ...at(column), true)
      : mayBeCounter(samples, ...at(column), false),
  );
  const key =
    stated.length > 0 ? stated : counters.filter((column) => countsRows(samples.before, at(column)[0])).slice(0, 1);
  const content = {
    evidence,
    columns: everything.filter((column) => !key.includes(column) && !counters.includes(column)),
  };

  let pairing = byText.copy();
  let isRenumbered = false;
  if (key.length === 0)
    pairByContent(pairing, content.columns.length > 0 ? content : { evidence, columns: everything });
  else pairByKey(pairing, evidence, key);
  const isCounter = key.some((column) => counters.includes(column));
  if (key.length > 0 && !isConfirmed) {
    const byKey = pairing;
    for (const to of given.standing === 'repeats' && !isCounter ? after : [])
      if (byKey.origin[to] !== -1 && !isBeyondChance(byKey, to, { evidence, columns: everything }))
        byKey.unsure.add(to);
    const afresh = isCounter && countsAfresh(samples, ...at(itemAt(key, 0)));
    ({ pairing, isRenumbered } = testKey({ byChunks, byText, byKey, content, key, isCounter, countsAfresh: afresh }));
  }
  if (key.length > 0 && !isRenumbered) pairChangedKeys(pairing, evidence, content.columns, clues);
  const hasIdentifier = isConfirmed || (given.standing === 'named' && !isRenumbered);
  if (clues.suspectsKeys && !hasIdentifier) pairReplacements(pairing, content);

  const hasChanged = (column: number): boolean =>
    after.some(
      (to) => pairing.origin[to] !== -1 && evidence.edits(itemAt(pairing.origin, to), to, [column]).length > 0,
    );
  const keepsLabels = (column: number): boolean =>
    after.every((to) => {
      const from = itemAt(pairing.origin, to);
      return from === -1 || !isRelabelled(pairing.earlier(from)[column] ?? '', pairing.later(to)[column] ?? '');
    });
  const renumbered = counters.filter(
    (column) =>
      (key.includes(column) ? isRenumbered : countsAfresh(samples, ...at(column)) && hasChanged(column)) &&
      keepsLabels(column),
  );
  return { pairing, renumbered: renumbered.map((column) => itemAt(shared, column)) };
}
