import { expect, test } from 'vitest';
import { parseCsvString } from '../../../src/tql/index.ts';
import { seeded } from '../../support/arbitraries.ts';
import { fileVersion, merged } from '../../support/merges.ts';
import { editedSheet, randomSheet, saved, written } from '../../support/sheets.ts';

const SEED = Number(process.env.FUZZ_SEED ?? 20_241_105);
const RUNS = Number(process.env.FUZZ_RUNS ?? 100);

const byId = (items) => new Map(items.map((item) => [item.id, item]));

/** What a merge that knew every identity would give. Each cell lists the values that may stand in it. */
function trueMerge(base, sides) {
  const versions = [base, ...sides].map(({ rows, columns }) => ({ rows: byId(rows), columns: byId(columns) }));
  const [was, ...now] = versions;
  const all = (part) => [...new Set(versions.flatMap((version) => [...version[part].keys()]))];
  const isGone = (part, id) => was[part].has(id) && now.some((side) => !side[part].has(id));
  const valueIn = (version, row, column) =>
    version.columns.has(column) ? version.rows.get(row)?.cells[column] : undefined;
  let hasConflict = false;
  const columns = all('columns').flatMap((id) => {
    const found = versions.flatMap((version) => version.columns.get(id) ?? []);
    const names = [...new Set(found.map(({ name }) => name))];
    hasConflict ||= names.length > 2 || (names.length > 1 && isGone('columns', id));
    return found[0].kind === 'counter'
      ? []
      : { id, kind: found[0].kind, names, isGone: isGone('columns', id), isNew: !was.columns.has(id) };
  });
  const rows = all('rows').map((id) => {
    const cells = columns.map((column) => {
      const old = valueIn(was, id, column.id) ?? '';
      const wrote = [...new Set(now.map((side) => valueIn(side, id, column.id) ?? old))].filter(
        (value) => value !== old,
      );
      hasConflict ||= wrote.length > 1 || (wrote.length > 0 && (column.isGone || isGone('rows', id)));
      const own = now.map((side) => valueIn(side, id, column.id) ?? old);
      return { column, wrote, own, values: wrote.length > 0 ? wrote : [old] };
    });
    return { id, cells, isGone: isGone('rows', id) };
  });
  // Two new rows under one number are a conflict by the rule for keys, unless the numbers only count.
  const numbers = sides.map((side) => side.rows.flatMap(({ id, cells }) => (was.rows.has(id) ? [] : cells.label)));
  hasConflict ||= numbers[0].some((number) => typeof number === 'number' && numbers[1].includes(number));
  return { rows, hasConflict };
}

/** Says how a result departs from the truth without a conflict to show for it. */
function faults(truth, { csv, conflicts }, abroad) {
  const { headers, rows } = parseCsvString(csv);
  const locales = csv.split('\n')[0].includes(';') ? ['de'] : ['plain', abroad];
  const hasCommas = locales[0] === 'de' && /\d,\d/.test(csv);
  // A column that only one side has keeps its way with days and flags, but a file has one decimal mark.
  const spells = (text, { kind, isNew, isGone }, value) => {
    if (kind === 'price' && text) return Number(hasCommas ? text.replace('.', '?').replace(',', '.') : text) === value;
    return (isNew || isGone ? ['de', 'plain', abroad] : locales).some(
      (locale) => written(value, kind, locale) === text,
    );
  };
  const disputedColumns = conflicts.flatMap(({ kind, column }) => (kind === 'column' ? column : []));
  const isDisputed = ({ names }) => names.some((name) => disputedColumns.includes(name));
  const textIn = (cells, { names }) => cells[headers.indexOf(names.findLast((name) => headers.includes(name)))];
  const isRow = (cells, row, side) =>
    row.cells.every(({ column, values: either, own }) => {
      const text = textIn(cells, column);
      const values = side === undefined ? either : [own[side]];
      return text === undefined
        ? column.isGone
        : isDisputed(column) || values.some((value) => spells(text, column, value));
    });

  const missing = new Set(truth.rows.filter(({ isGone }) => !isGone));
  const found = [];
  const quiet = rows.filter((_, at) => !conflicts.some(({ position }) => position === at));
  for (const cells of quiet) {
    const row = [...missing].find((candidate) => isRow(cells, candidate));
    if (missing.delete(row)) continue;
    // A row that one side changed past recognition stands as they wrote it. The other's edits must then be in a conflict.
    const asWritten = [...missing].flatMap((each) =>
      [0, 1].flatMap((side) => (isRow(cells, each, side) ? { each, side } : [])),
    )[0];
    if (asWritten)
      for (const cell of asWritten.each.cells)
        cell.wrote = cell.wrote.filter((value) => value !== cell.own[asWritten.side]);
    if (!asWritten || conflicts.length === 0) found.push(`nobody wrote the row ${cells}`);
  }
  const held = [
    ...rows.filter((cells) => !quiet.includes(cells)).flat(),
    ...conflicts.flatMap(({ sides }) => sides.flatMap(({ value, cells = {} }) => [value, ...Object.values(cells)])),
  ];
  const room = conflicts.filter(({ kind }) => kind !== 'column').flatMap(({ sides }) => sides).length;
  if (missing.size > room) found.push(`${missing.size} rows are lost`);
  for (const row of truth.rows) {
    for (const { column, wrote } of row.cells) {
      const isShown = !row.isGone && !column.isGone && !missing.has(row) && wrote.length < 2 && !isDisputed(column);
      const texts = isDisputed(column) ? [...held, ...rows.flat()] : held;
      for (const value of isShown ? [] : wrote)
        if (!texts.some((text) => spells(text, column, value)))
          found.push(`${value} in ${column.id} of row ${row.id} is lost`);
    }
  }
  return found;
}

test.each([
  ['a counter', 'counter', false],
  ['an inferred key', 'sku', false],
  ['a declared key', 'sku', true],
  ['no key', 'none', false],
])('every value ends where its author meant it, or in a conflict: %s', (title, label, isKeyDeclared) => {
  const random = seeded(SEED + title.length);
  let clean = 0;
  let needless = 0;
  for (let run = 0; run < RUNS; run++) {
    const abroad = random(2) === 0 ? 'us' : 'uk';
    const base = randomSheet(random, label);
    const sides = ['a', 'b'].map((side) => editedSheet(random, base, side, abroad));
    const files = [base, ...sides].map(saved);
    const truth = trueMerge(base, sides);
    const result = merged(...files.map((file) => ({ ...fileVersion(file), isKeyDeclared })));
    const story = [`run ${run}`, ...files, result.csv, JSON.stringify(result.conflicts)].join('\n');
    expect(faults(truth, result, abroad), story).toEqual([]);
    clean += Number(!truth.hasConflict);
    needless += Number(!truth.hasConflict && result.conflicts.length > 0);
  }
  if (process.env.FUZZ_RUNS)
    process.stdout.write(
      `${title}: a needless conflict in ${needless} of ${RUNS} merges, of which ${clean} needed none\n`,
    );
  expect(needless / RUNS).toBeLessThan(0.05);
});
