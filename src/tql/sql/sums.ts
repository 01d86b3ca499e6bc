import type { Marker } from './markers.ts';
import type { Aggregation } from './outline.ts';
import type { Usage } from './table.ts';
import { foldName } from './text.ts';
import { columnOf, descend } from './tree.ts';

// How a query adds up a column that says again what other rows have said.

export function isSum({ name }: Aggregation): boolean {
  return name.includes('sum');
}

function adds({ name }: Aggregation): boolean {
  return name !== 'min' && name !== 'max';
}

/** The aggregates of a column whose figure changes if a row is repeated. */
export function adding(usage: Usage, column: string): Aggregation[] {
  return usage.aggregationsOf([column]).filter(adds);
}

/** Whether a plain call takes a column from the table itself, and with `isAlone`, nothing else. */
export function takesFromTable({ node, select }: Aggregation, usage: Usage, column: string, isAlone: boolean): boolean {
  const [use, rival] = usage.source.uses.filter((each) => each.select === select);
  const [argument, second] = node.children ?? [];
  if (
    !use ||
    rival ||
    !argument ||
    second ||
    node.class !== 'FUNCTION' ||
    node.distinct ||
    /^(list|array)_/.test(node.function_name ?? '')
  )
    return false;
  return (isAlone ? [argument] : descend(argument)).some(
    (part) => columnOf(part) === usage.folded(column) && foldName(part.column_names?.at(-2) ?? use.alias) === use.alias,
  );
}

/** Whether a call can see a marker, and no `*` would show one. */
export function canBeMarked(call: Aggregation, usage: Usage, { kind, column }: Marker): boolean {
  return (
    takesFromTable(call, usage, column, kind === 'rise') && !usage.source.uses.some(({ select }) => select.hasStar)
  );
}

/** The sums of other aggregates of a column, unless those keep each of its groups whole, and so add up to the right figure. */
export function sumsOfFigures(usage: Usage, { column, within }: Marker): Aggregation[] {
  const groups = within.map((name) => usage.folded(name));
  const inner = usage.aggregationsOf([column]);
  const isWhole = (call: Aggregation): boolean => {
    const { grouped, groups: all } = call.select;
    const splitsNone = grouped.length === all.length && grouped.every((name) => groups.includes(name));
    return (
      call.node.class === 'FUNCTION' && splitsNone && (isSum(call) || groups.every((name) => grouped.includes(name)))
    );
  };
  return inner.every(isWhole)
    ? []
    : usage.aggregationsOf([column], 'behind').filter((call) => isSum(call) && !inner.includes(call));
}

/** Whether the query takes a repeated figure once by itself, with a SELECT DISTINCT of it and its group. */
export function takesOnce(usage: Usage, { within }: Marker, figures: readonly string[]): boolean {
  const groups = within.map((name) => usage.folded(name));
  const allowed = [...groups, ...figures.map((name) => usage.folded(name))];
  return usage.source.uses.every(
    ({ select: { distinct } }) =>
      distinct?.every((name = '') => allowed.includes(name)) && groups.every((name) => distinct.includes(name)),
  );
}
