import { itemAt } from '../../tql/collections.ts';
import { zoneBeyond } from '../../tql/sql/clock.ts';
import type { ReadTable } from '../../tql/sql/doubts.ts';
import type { Interpretation } from '../../tql/sql/interpret.ts';
import { summaryOf } from '../../tql/sql/views.ts';
import type { Runner } from './run.ts';

// Doubts that are raised only if running the query in one more way shows that they matter.

/** Where nobody has said whose days count, and the cells name other zones, the query is tried in one of those too. */
export async function zoneDoubts(
  runner: Runner,
  first: Interpretation,
  tables: readonly ReadTable[],
): Promise<string[]> {
  const offsets = tables.flatMap(({ loaded }, at) =>
    Array.from(itemAt(first.views, at).columns, ([name, { cells }]) => ({
      name,
      offset: summaryOf(loaded, cells).type.offset,
    })),
  );
  const far = offsets.find(({ offset }) => offset !== 0);
  if (!far || !(await runner.differs({ ...first, zone: zoneBeyond(far.offset) }))) return [];
  const remedy = 'give --timezone, or set user_timezone in @context';
  return [
    `times of ${far.name.trim()} were moved into ${first.zone}, this machine's zone, which changed the result; ${remedy}`,
  ];
}

/** A result with nothing in it may have asked for the very rows that an answer leaves out, without naming them. */
export async function emptinessDoubts(
  runner: Runner,
  first: Interpretation,
  tables: readonly ReadTable[],
): Promise<string[]> {
  const selectsOnRule = tables.some(({ usage, sought }, at) => {
    const ruled = itemAt(first.views, at).rules.flatMap((rule) => (rule.kind === 'where' ? rule.columns : []));
    const isKnown = sought.some(({ isLeftOut }) => isLeftOut);
    return !isKnown && ruled.some(({ name }) => usage.outline.selecting.includes(usage.folded(name)));
  });
  const isEmpty = runner.results.every(
    ({ rows }) => rows.length <= 1 && rows.flat().every((cell) => cell === null || cell === '0'),
  );
  const unruled = { ...first, views: first.views.map((view) => ({ ...view, rules: [] })) };
  return selectsOnRule && isEmpty && (await runner.differs(unruled))
    ? ['an answer leaves out every row that was asked for']
    : [];
}
