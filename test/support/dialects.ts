// Random typed tables, and a writer of their text in random dialects. It shares no code with the reader.
// `random` is a generator from `seeded`: it gives a whole number below its argument.

const pick = (random, items) => items[random(items.length)];
const twoDigits = (number) => String(number).padStart(2, '0');

const WORDS = ['oak', 'river', 'north', 'lamp', 'stone', 'market', 'blue', 'winter', 'café', 'bridge', 'salt', 'mill'];
const PHRASES = ['Lee, Ann', '12" pipe', "O'Neill", 'the "old" one', 'a; b', 'no. #4', 'note: late', 'C:\\data', 'x|y'];
const TITLES = [['Stock report'], ['Orders of the north branch', ''], ['# exported by hand']];
const word = (random) => pick(random, WORDS);

/** For each type, the names that its columns go by, and a maker of cells. */
export const COLUMN_TYPES = {
  counter: { names: ['id', 'No', 'order_id'], cell: (_, row) => String(row + 1) },
  integer: { names: ['units', 'Stock', 'visits 2024'], cell: (random) => String(random(5000) - 200) },
  decimal: {
    names: ['price', 'Net (EUR)', 'weight, kg'],
    cell: (random) => `${random(900)}.${twoDigits(random(100))}`,
  },
  date: {
    names: ['day', 'Paid on', 'startDate'],
    cell: (random) => `${2001 + random(24)}-${twoDigits(1 + random(12))}-${twoDigits(1 + random(28))}`,
  },
  time: { names: ['time', 'Opens'], cell: (random) => `${twoDigits(random(24))}:${twoDigits(random(60))}` },
  code: { names: ['sku', 'Ref'], cell: (random) => `${pick(random, ['AB', 'XK'])}-${100 + random(900)}` },
  category: { names: ['status', 'Stage'], cell: (random) => pick(random, ['open', 'paid', 'void']) },
  text: {
    names: ['name', 'Remarks', "buyer's note"],
    cell: (random) =>
      random(4) === 0
        ? pick(random, [...PHRASES, 'two\nlines'])
        : Array.from({ length: 1 + random(3) }, () => word(random)).join(' '),
  },
};

const isNumeric = (type) => type === 'integer' || type === 'decimal';

/** A table of two to six columns, at least one of which is not text. Some cells past the first column are blank. */
export function randomTable(random) {
  const kinds = Object.keys(COLUMN_TYPES);
  const others = Array.from({ length: 1 + random(5) }, () => pick(random, kinds));
  const types = [
    ...new Set(others.toSpliced(random(others.length + 1), 0, pick(random, ['integer', 'decimal', 'date']))),
  ];
  if (types.length < 2) types.push('text');
  const rows = Array.from({ length: 3 + random(random(3) === 0 ? 60 : 10) }, (_, row) =>
    types.map((type, column) => (column > 0 && random(25) === 0 ? '' : COLUMN_TYPES[type].cell(random, row))),
  );
  return { types, names: types.map((type) => pick(random, COLUMN_TYPES[type].names)), rows };
}

export function randomDialect(random, { types }) {
  // Two cells with a space between them can be one value, such as `1 250` or a date with its time.
  const delimiter = pick(random, [
    ',',
    ',',
    ',',
    ';',
    ';',
    '\t',
    '|',
    '#',
    ':',
    ...(types.length > 2 ? [' ', ' '] : []),
  ]);
  const header = pick(random, ['names', 'names', 'names', 'none', 'units']);
  // Between spaces, nothing tells the words of a title from the names of a header.
  const canHaveTitles = delimiter !== ' ' || header !== 'none';
  return {
    delimiter,
    quote: pick(random, ['"', '"', '"', "'"]),
    backslashes: random(4) === 0,
    quoted: pick(random, ['as needed', 'as needed', 'text', 'all']),
    padding: delimiter !== ' ' && random(8) === 0 ? ' ' : '',
    newline: pick(random, ['\n', '\n', '\r\n', '\r']),
    titles: canHaveTitles && random(2) === 0 ? pick(random, TITLES) : [],
    header,
  };
}

function writeCell(text, { delimiter, quote, backslashes, quoted }) {
  const escaped = backslashes ? text.replaceAll('\\', '\\\\') : text;
  const isNeeded = [delimiter, quote, '\n'].some((part) => text.includes(part)) || (text === '' && delimiter === ' ');
  if (!isNeeded && quoted !== 'all' && !(quoted === 'text' && /\p{L}/u.test(text))) return escaped;
  return quote + escaped.replaceAll(quote, (backslashes ? '\\' : quote) + quote) + quote;
}

/** A table's text, the table that a reader should find in it, and the options that spell out its dialect. */
export function writeTable({ types, names, rows }, dialect) {
  const { delimiter, quote, backslashes, padding, newline, titles } = dialect;
  const units = types.map((type) => (isNumeric(type) ? 'kg' : ''));
  const header = { none: [], names: [names], units: units.some(Boolean) ? [names, units] : [names] }[dialect.header];
  const records = [...header, ...rows].map((cells) =>
    cells.map((text) => writeCell(text, dialect)).join(padding + delimiter + padding),
  );
  return {
    text: [...titles, ...records, ''].join(newline),
    expected: { headers: header.length > 0 ? names : names.map((_, column) => `column_${column + 1}`), rows },
    options: {
      ...{ delimiter, quote, escape: backslashes ? '\\' : '"', trim: padding !== '', aligned: false },
      ...{ skipLines: titles.length, headerLines: header.length },
    },
  };
}
