import { strToU8, zipSync } from 'fflate';

// Writes workbooks as Excel lays them out. A cell is a number, a text, a truth value, null, or an object with any of
// `value`, `format` (a pattern, or the number of a built-in one), `formula`, `error` and `comment`. A sheet is a list of
// rows, or an object with `rows` and any of `merges`, `hiddenRows`, `hiddenColumn`, `table` and `isHidden`.

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const LINKS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const TYPES = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
const FIRST_OWN_FORMAT = 164;

const escaped = (text) => String(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
const reference = (row, column) => `${String.fromCharCode(65 + column)}${row + 1}`;
const spelledOut = (cell) => (cell !== null && typeof cell === 'object' ? cell : { value: cell });

function relationships(links) {
  const listed = links.map(
    ([kind, target], at) => `<Relationship Id="rId${at}" Type="${LINKS}/${kind}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${listed.join('')}</Relationships>`;
}

function contentTypes(sheets) {
  const parts = [
    ['workbook', 'sheet.main'],
    ['styles', 'styles'],
    ['sharedStrings', 'sharedStrings'],
    ...Array.from({ length: sheets }, (_, at) => [`worksheets/sheet${at + 1}`, 'worksheet']),
  ];
  const listed = parts.map(
    ([part, type]) => `<Override PartName="/xl/${part}.xml" ContentType="${TYPES}.${type}+xml"/>`,
  );
  return `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${listed.join('')}</Types>`;
}

function positionIn(known, item) {
  if (!known.has(item)) known.set(item, known.size);
  return known.get(item);
}

function cellXml({ value = null, format = 0, formula, error }, place, { texts, formats }) {
  const stored = {
    string: () => (formula ? ['str', escaped(value)] : ['s', positionIn(texts, value)]),
    boolean: () => ['b', Number(value)],
  }[typeof value];
  const [type, written] = error ? ['e', error] : (stored?.() ?? ['n', value]);
  const content = `${formula ? `<f>${escaped(formula)}</f>` : ''}${written === null ? '' : `<v>${written}</v>`}`;
  return `<c r="${place}" s="${positionIn(formats, format)}" t="${type}">${content}</c>`;
}

function sheetParts({ rows, merges = [], hiddenRows = [], hiddenColumn, table }, number, shared) {
  const comments = [];
  const data = rows.map((cells, row) => {
    const xml = cells.map(spelledOut).map((cell, column) => {
      const place = reference(row, column);
      if (cell.comment)
        comments.push(
          `<comment ref="${place}" authorId="0"><text><r><t>ops:</t></r><r><t>\n${escaped(cell.comment)}</t></r></text></comment>`,
        );
      return cellXml(cell, place, shared);
    });
    return `<row r="${row + 1}"${hiddenRows.includes(row + 1) ? ' hidden="1"' : ''}>${xml.join('')}</row>`;
  });
  const columns = hiddenColumn ? `<cols><col min="${hiddenColumn}" max="${hiddenColumn}" hidden="1"/></cols>` : '';
  const merged = merges.map((range) => `<mergeCell ref="${range}"/>`).join('');
  return {
    [`xl/worksheets/sheet${number}.xml`]: `<worksheet ${MAIN}>${columns}<sheetData>${data.join('')}</sheetData>${merged && `<mergeCells>${merged}</mergeCells>`}</worksheet>`,
    [`xl/worksheets/_rels/sheet${number}.xml.rels`]: relationships([
      ['comments', `../comments${number}.xml`],
      ...(table ? [['table', `../table${number}.xml`]] : []),
    ]),
    [`xl/comments${number}.xml`]: `<comments ${MAIN}><authors><author>ops</author></authors><commentList>${comments.join('')}</commentList></comments>`,
    ...(table && { [`xl/table${number}.xml`]: `<table ${MAIN} ref="${table}"/>` }),
  };
}

function stylesXml(formats) {
  const idOf = (format, at) => (typeof format === 'number' ? format : FIRST_OWN_FORMAT + at);
  const own = formats.map((format, at) =>
    typeof format === 'number' ? '' : `<numFmt numFmtId="${idOf(format, at)}" formatCode="${escaped(format)}"/>`,
  );
  const styles = formats.map((format, at) => `<xf numFmtId="${idOf(format, at)}"/>`);
  return `<styleSheet ${MAIN}><numFmts>${own.join('')}</numFmts><cellStyleXfs><xf numFmtId="0"/></cellStyleXfs><cellXfs>${styles.join('')}</cellXfs></styleSheet>`;
}

/** The XML parts of a workbook with these sheets, by their names in the archive. */
export function workbookParts(named, { is1904 = false } = {}) {
  const shared = { texts: new Map(), formats: new Map([[0, 0]]) };
  const sheets = Object.entries(named).map(([name, sheet]) => ({
    name,
    ...(Array.isArray(sheet) ? { rows: sheet } : sheet),
  }));
  const parts = Object.assign({}, ...sheets.map((sheet, at) => sheetParts(sheet, at + 1, shared)));
  const listed = sheets.map(
    ({ name, isHidden }, at) =>
      `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="rId${at}"${isHidden ? ' state="hidden"' : ''}/>`,
  );
  return {
    '[Content_Types].xml': contentTypes(sheets.length),
    '_rels/.rels': relationships([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${LINKS}"><workbookPr date1904="${Number(is1904)}"/><sheets>${listed.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships([
      ...sheets.map((_, at) => ['worksheet', `worksheets/sheet${at + 1}.xml`]),
      ['sharedStrings', 'sharedStrings.xml'],
      ['styles', '/xl/styles.xml'],
    ]),
    'xl/sharedStrings.xml': `<sst ${MAIN}>${Array.from(shared.texts.keys(), (text) => `<si><t>${escaped(text)}</t></si>`).join('')}</sst>`,
    'xl/styles.xml': stylesXml([...shared.formats.keys()]),
    ...parts,
  };
}

export function zipped(parts, level = 1) {
  const files = Object.entries(parts).map(([name, text]) => [name, strToU8(text)]);
  return Buffer.from(zipSync(Object.fromEntries(files), { level, mtime: '2025-03-04' }));
}

export const workbook = (sheets, options) => zipped(workbookParts(sheets, options));
