// Tables whose rows and columns know who they are, and the edits that people make to them. Only `saved` text is ever
// shown to the product.

const WORDS = 'amber birch cedar delta ember fjord grove heath inlet juniper kelp larch moss nettle oak pine'.split(
  ' ',
);
const pick = (random, items) => items[random(items.length)];

/** Each kind of column makes a value. Numbers are numbers, days are ISO texts, and flags are booleans. */
const KINDS = {
  item: (random) => `${pick(random, WORDS)} ${pick(random, WORDS)} ${random(90) + 10}`,
  site: (random) => pick(random, ['Oslo', 'Bern', 'Lima', 'Rome', 'Accra']),
  price: (random) => (random(4000) * 5 + 5) / 100,
  units: (random) => random(200) + 1,
  day: (random) => new Date(Date.UTC(2024, 0, 1 + random(365))).toISOString().slice(0, 10),
  paid: (random) => random(2) === 1,
  remark: (random, isWritten) => (isWritten || random(4) === 0 ? `see ${pick(random, WORDS)} ${random(90)}` : ''),
};

const LOCALES = {
  plain: { delimiter: ',', price: (value) => value.toFixed(2), day: '$1-$2-$3', flags: ['false', 'true'] },
  us: { delimiter: ',', price: String, day: '$2/$3/$1', flags: ['FALSE', 'TRUE'], isUnpadded: true },
  uk: { delimiter: ',', price: String, day: '$3/$2/$1', flags: ['FALSE', 'TRUE'] },
  de: { delimiter: ';', price: (value) => String(value).replace('.', ','), day: '$3.$2.$1', flags: ['FALSCH', 'WAHR'] },
};

export function written(value, kind, localeName) {
  const locale = LOCALES[localeName];
  if (value === undefined || value === '') return '';
  if (kind === 'price') return locale.price(value);
  if (kind === 'paid') return locale.flags[Number(value)];
  if (kind !== 'day') return String(value);
  const day = value.replace(/(\d+)-(\d+)-(\d+)/, locale.day);
  return locale.isUnpadded ? day.replace(/\b0/g, '') : day;
}

export function saved({ columns, rows, locale }) {
  const records = rows.map(({ cells }) => columns.map(({ id, kind }) => written(cells[id], kind, locale)));
  return [columns.map(({ name }) => name), ...records]
    .map((cells) => `${cells.join(LOCALES[locale].delimiter)}\n`)
    .join('');
}

function newRow(random, { columns, rows }, id) {
  const last = Math.max(0, ...rows.map(({ cells }) => cells.label));
  const filling = (kind) => (kind === 'counter' ? last + 1 : kind === 'sku' ? `P-${id}` : KINDS[kind](random));
  return { id, cells: Object.fromEntries(columns.map((column) => [column.id, filling(column.kind)])) };
}

/** `label` is `counter`, `sku` or `none`. */
export function randomSheet(random, label) {
  const kinds = Object.keys(KINDS);
  const chosen = Array.from({ length: 3 + random(4) }, () => kinds.splice(random(kinds.length), 1)[0]);
  const first = { counter: [{ name: pick(random, ['No.', 'id', '#']) }], sku: [{ name: 'sku' }], none: [] }[label];
  const columns = [
    ...first.map(({ name }) => ({ id: 'label', kind: label, name })),
    ...chosen.map((kind) => ({ id: kind, kind, name: kind })),
  ];
  const sheet = { columns, rows: [], locale: 'plain' };
  for (let left = 5 + random(36); left > 0; left--) sheet.rows.push(newRow(random, sheet, `${1000 + left * 7}`));
  // No file shows which of two equal rows was deleted, so either answer is right and there is no truth to test.
  sheet.rows = [...new Map(sheet.rows.map((row) => [JSON.stringify(row.cells), row])).values()];
  return sheet;
}

const contentOf = ({ columns }) => columns.filter(({ id }) => id !== 'label');

function addColumn(random, sheet, id, name) {
  const kind = pick(random, Object.keys(KINDS));
  sheet.columns.splice(1 + random(sheet.columns.length), 0, { id, kind, name });
  for (const { cells } of sheet.rows) cells[id] = KINDS[kind](random);
}

/** Each takes a name that is new, for what it adds. */
const EDITS = {
  edit(random, sheet) {
    const { id, kind } = pick(random, contentOf(sheet));
    pick(random, sheet.rows).cells[id] = KINDS[kind](random, true);
  },
  delete: (random, { rows }) => rows.length > 2 && rows.splice(random(rows.length), 1),
  append: (random, sheet, name) => sheet.rows.push(newRow(random, sheet, name)),
  insert: (random, sheet, name) => sheet.rows.splice(random(sheet.rows.length), 0, newRow(random, sheet, name)),
  addColumn: (random, sheet, name) => addColumn(random, sheet, name, name),
  dropColumn(random, sheet) {
    const dropped = pick(random, contentOf(sheet));
    if (contentOf(sheet).length > 3) sheet.columns = sheet.columns.filter((column) => column !== dropped);
  },
  rename(random, sheet, name) {
    pick(random, contentOf(sheet)).name = name;
  },
  sort(random, sheet) {
    const { id } = pick(random, contentOf(sheet));
    sheet.rows.sort(({ cells: a }, { cells: b }) => Number(a[id] > b[id]) - Number(a[id] < b[id]));
  },
  resave(random, sheet, _name, abroad) {
    sheet.locale = pick(random, ['de', abroad]);
  },
};

const LIKELIHOODS = {
  edit: 7,
  delete: 3,
  append: 2,
  insert: 1,
  addColumn: 1,
  dropColumn: 1,
  rename: 2,
  sort: 2,
  resave: 2,
};
const DECK = Object.entries(LIKELIHOODS).flatMap(([name, times]) => Array(times).fill(name));

/** A copy after one to four edits, and half the time with its counter counted again. `abroad` is `us` or `uk`. */
export function editedSheet(random, base, side, abroad) {
  const sheet = structuredClone(base);
  for (let step = random(4); step >= 0; step--) EDITS[pick(random, DECK)](random, sheet, `${side}${step}`, abroad);
  if (sheet.columns[0].kind === 'counter' && random(2) === 0)
    for (const [at, { cells }] of sheet.rows.entries()) cells.label = at + 1;
  return sheet;
}
