import { columnOf, type Place } from '../../../tql/table/sheet-places.ts';

const AGGREGATE =
  /\b(?:SUM|SUBTOTAL|AGGREGATE|AVERAGE|MEDIAN|MIN|MAX|COUNTA?)\((?:\d+,)*([A-Z]{1,3})(\d+):\1(\d+)[,)]/g;
const SUM_OF_CELLS = /^\+?[A-Z]{1,3}\d+([-+][A-Z]{1,3}\d+)+$/;

/**
 * Whether a formula works its cell out from several other rows of its own column, as `SUM(B2:B9)` or `B4+B7` in column B
 * do. A running balance takes only one such row, and a row's own total none.
 */
export function totalsItsColumn(written: string, { row, column }: Place): boolean {
  const formula = written.replace(/[$\s]/g, '');
  const overRange = Array.from(formula.matchAll(AGGREGATE)).some(([, letters = '', first, last]) => {
    const isAround = Number(first) <= row + 1 && row + 1 <= Number(last);
    return columnOf(letters) === column && Number(last) > Number(first) && !isAround;
  });
  const cells = formula.replace(/^SUM\((.*)\)$/, (_, listed: string) => listed.replaceAll(',', '+'));
  return (
    overRange ||
    (SUM_OF_CELLS.test(cells) && cells.split(/[-+]/).every((cell) => cell === '' || columnOf(cell) === column))
  );
}
