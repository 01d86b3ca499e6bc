import { lossesAmong } from '../diff/losses.ts';
import { tallyChanges, verbOf } from '../diff/respellings.ts';
import { count, few, shorten } from '../wording.ts';
import type { Frame } from './identities.ts';

const MOST_ROWS = 200;

/** What a merge took for granted without recording a conflict. `joined` are the new rows that each side filled in part. */
export function mergeWarnings({ diffs, across, columns, counters }: Frame, joined: readonly string[]): string[] {
  const losses = (across ? [across] : diffs).flatMap((diff) =>
    lossesAmong(tallyChanges(diff, diff.rows.edited.slice(0, MOST_ROWS)).respellings),
  );
  return [
    ...losses.map(
      ({ column, kind, from, to = '' }) =>
        `on one side, ${column} ${verbOf(kind)} (${shorten(from)} became ${shorten(to)}); the merge took that for a spreadsheet's doing, and not for an edit; \`tqlstore revert --losses\` of that save puts the cells back`,
    ),
    ...columns.flatMap(({ name, wanted }) =>
      wanted === undefined ? [] : `each side has a different column called ${wanted}, so one is now called ${name}`,
    ),
    ...counters.map(
      ({ name }) => `${name} only counts the rows and was renumbered, so the merge knew the rows by their other cells`,
    ),
    ...(joined.length > 0
      ? [
          `both sides added ${count(joined.length, 'row')} (${few(joined)}) with no cell in dispute, and each filled the other's blanks`,
        ]
      : []),
  ];
}
