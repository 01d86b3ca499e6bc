import { isBlankRow } from '../../../tql/csv/records.ts';
import { columnOf, type Range, rangeOf } from '../../../tql/table/sheet-places.ts';
import { Spool } from '../spool.ts';
import { type Archive, type Attributes, isSet } from './archive.ts';
import { type CellKind, type Lookups, readCell, type StoredCell } from './cells.ts';
import { RichText, readComments } from './texts.ts';
import { totalsItsColumn } from './totals.ts';

const MOST_ROWS = 2 ** 20;
const MOST_COLUMNS = 2 ** 14;

/** The kind of a cell and its unit. A sheet has few different ones. */
export interface Sort {
  kind: CellKind;
  unit: string;
}

/** A row with something in it. `sorts` has for each cell its position in the grid's list of them. */
export interface GridRow {
  row: number;
  isHidden?: true;
  /** Set if the sheet works it out from other rows. */
  isTotal?: true;
  cells: string[];
  sorts: number[];
}

/** All that is of use in a sheet, before it is known where its table lies. */
export interface Grid {
  rows: Spool<GridRow>;
  sorts: Sort[];
  /** The first column that holds anything, and the one after the last. */
  left: number;
  right: number;
  merges: Range[];
  /** The ranges that were made tables in the spreadsheet, and have a header. */
  tables: Range[];
  /** The rows that such a range has for its totals. */
  totalRows: number[];
  hiddenColumns: [first: number, last: number][];
  comments: Map<string, string>;
}

export function kindAt({ sorts }: Grid, row: GridRow, column: number): CellKind | undefined {
  return sorts[row.sorts[column] ?? 0]?.kind;
}

/** Fills a grid from a sheet's XML. A row or a cell that does not give its place follows the one before. */
class GridReader {
  private readonly rich = new RichText();
  private readonly sortIds = new Map<string, number>();
  private row: GridRow = { row: -1, cells: [], sorts: [] };
  private column = -1;
  private cell: StoredCell = { type: 'n', style: 0, value: undefined, hasFormula: false };
  private isInData = false;

  constructor(
    private readonly grid: Grid,
    private readonly lookups: Lookups,
  ) {
    this.idOf('other', '');
  }

  readonly open = (name: string, attributes: Attributes): void => {
    if (name === 'sheetData') this.isInData = true;
    else if (!this.isInData) this.openOutside(name, attributes);
    else if (name === 'c') this.openCell(attributes);
    else if (name === 'row') this.openRow(attributes);
    else if (name === 'f') this.cell.hasFormula = true;
    else this.rich.open(name);
  };

  readonly close = (name: string, text: string): void => {
    if (!this.isInData) return;
    if (name === 'v') this.cell.value = text;
    else if (name === 'f') this.closeFormula(text);
    else if (name === 'c') this.closeCell();
    else if (name === 'is') this.cell = { ...this.cell, type: 'inlineStr', value: this.rich.take() };
    else if (name === 'row') this.closeRow();
    else if (name === 'sheetData') this.isInData = false;
    else this.rich.close(name, text);
  };

  private openOutside(name: string, { ref, min, max, hidden }: Attributes): void {
    if (name === 'mergeCell' && ref) this.grid.merges.push(rangeOf(ref));
    if (name === 'col' && isSet(hidden)) this.grid.hiddenColumns.push([Number(min) - 1, Number(max) - 1]);
  }

  private openRow({ r, hidden }: Attributes): void {
    const row = r === undefined ? this.row.row + 1 : Number(r) - 1;
    if (!(row > this.row.row && row < MOST_ROWS)) throw new Error(`row ${row + 1} is out of place`);
    this.row = { row, cells: [], sorts: [], ...(isSet(hidden) && { isHidden: true }) };
    this.column = -1;
  }

  private openCell({ r, t = 'n', s = '0' }: Attributes): void {
    this.column = r === undefined ? this.column + 1 : columnOf(r);
    if (this.column < 0 || this.column >= MOST_COLUMNS) throw new Error(`no sheet has a cell ${r}`);
    this.cell = { type: t, style: Number(s), value: undefined, hasFormula: false };
  }

  private closeFormula(formula: string): void {
    if (totalsItsColumn(formula, { row: this.row.row, column: this.column })) this.row.isTotal = true;
  }

  private closeCell(): void {
    const { text, kind, unit = '' } = readCell(this.cell, this.lookups);
    if (text === '' && kind !== 'uncalculated') return;
    const { column, grid, row } = this;
    while (row.cells.length < column) {
      row.cells.push('');
      row.sorts.push(0);
    }
    row.cells[column] = text;
    row.sorts[column] = this.idOf(kind, unit);
    grid.left = Math.min(grid.left, column);
    grid.right = Math.max(grid.right, column + 1);
  }

  private closeRow(): void {
    const { cells, sorts } = this.row;
    const isUncalculated = (id: number): boolean => this.grid.sorts[id]?.kind === 'uncalculated';
    if (!isBlankRow(cells) || sorts.some(isUncalculated)) this.grid.rows.add(this.row);
  }

  private idOf(kind: CellKind, unit: string): number {
    const id = this.sortIds.get(kind + unit) ?? this.grid.sorts.push({ kind, unit }) - 1;
    this.sortIds.set(kind + unit, id);
    return id;
  }
}

export async function readGrid(archive: Archive, part: string, lookups: Lookups, scratch: string): Promise<Grid> {
  const links = await archive.relationships(part);
  const grid: Grid = {
    rows: new Spool(scratch),
    sorts: [],
    left: MOST_COLUMNS,
    right: 0,
    merges: [],
    tables: [],
    totalRows: [],
    hiddenColumns: [],
    comments: await readComments(archive, links),
  };
  await archive.visit(part, new GridReader(grid, lookups));
  for (const link of links.filter(({ kind }) => kind === 'table')) {
    await archive.visit(link.part, {
      open(name, { ref, headerRowCount, totalsRowCount }) {
        if (name === 'table' && ref && totalsRowCount === '1') grid.totalRows.push(rangeOf(ref).last.row);
        if (name === 'table' && ref && headerRowCount !== '0') grid.tables.push(rangeOf(ref));
      },
    });
  }
  return grid;
}
