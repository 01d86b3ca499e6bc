import { Zip, ZipDeflate } from 'fflate';
import { TqlError } from '../errors.ts';
import { fileStem } from '../file-names.ts';
import { TEXT_TYPE, type TypeName } from '../typed/column.ts';
import type { TypedField, TypedTable } from '../typed/table.ts';
import { shorten, thousands } from '../wording.ts';
import { escaped, NUMBER_FORMATS, STYLES, sheetXml } from './sheet.ts';

/** Excel's own. */
const MOST = { rows: 1_048_575, columns: 16_384, characters: 32_767, nameLength: 31 };
const DEFINITIONS = 'Definitions';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

const TYPE_WORDS: Partial<Record<TypeName, string>> = {
  flag: 'true or false',
  float: 'decimal',
  timestamp: 'date and time',
  instant: 'date and time with a zone, as text',
  mixed: 'date and time, some with a zone, as text',
};

function relationships(targets: [type: string, target: string][]): string {
  const each = targets.map(
    ([type, target], at) => `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join('')}</Relationships>`;
}

function stylesXml(): string {
  const list = (tag: string, items: string[]): string => `<${tag} count="${items.length}">${items.join('')}</${tag}>`;
  const font = (weight: string): string => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`;
  const parts = [
    list(
      'numFmts',
      Object.entries(NUMBER_FORMATS).map(([id, code]) => `<numFmt numFmtId="${id}" formatCode="${escaped(code)}"/>`),
    ),
    list('fonts', ['', '<b/>'].map(font)),
    list(
      'fills',
      ['none', 'gray125'].map((pattern) => `<fill><patternFill patternType="${pattern}"/></fill>`),
    ),
    list('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
    list('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
    list('cellXfs', Object.values(STYLES)),
    list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
  ];
  return `<styleSheet ${MAIN}>${parts.join('')}</styleSheet>`;
}

function sheetName(trace: string): string {
  const stem = fileStem(trace).replace(/[\\/?*[\]:\p{Cc}]/gu, ' ');
  const name = stem.slice(0, MOST.nameLength).replace(/^['\s]+|['\s\p{Cs}]+$/gu, '');
  return name === '' || /^(definitions|history)$/i.test(name) ? 'Table' : name;
}

function definitionsXml(fields: readonly TypedField[]): Iterable<string> {
  const rows = fields.map(({ name, definition, source, type, unit, applied, openQuestions }) =>
    [
      name,
      definition,
      source,
      TYPE_WORDS[type.name] ?? type.name,
      unit,
      applied.join('; '),
      openQuestions.join('\n'),
    ].map((text) => shorten(text, MOST.characters)),
  );
  const columns = ['column', 'definition', 'defined by', 'type', 'unit', 'applied', 'open questions'].map(
    (name, at) => ({
      name,
      type: TEXT_TYPE,
      length: rows.reduce((most, row) => Math.max(most, row[at]?.length ?? 0), 0),
    }),
  );
  return sheetXml(columns, rows);
}

function* worksheet(content: Iterable<string>): Generator<string> {
  yield `<worksheet ${MAIN}>`;
  yield* content;
  yield '</worksheet>';
}

function partsOf(trace: string, table: TypedTable): Record<string, Iterable<string>> {
  const types = {
    workbook: 'sheet.main',
    styles: 'styles',
    'worksheets/sheet1': 'worksheet',
    'worksheets/sheet2': 'worksheet',
  };
  const overrides = Object.entries(types).map(
    ([part, type]) => `<Override PartName="/xl/${part}.xml" ContentType="${CONTENT}.${type}+xml"/>`,
  );
  const defaults =
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>';
  const sheets = [sheetName(trace), DEFINITIONS].map(
    (name, at) => `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`,
  );
  return {
    '[Content_Types].xml': [
      `<Types xmlns="${SCHEMAS}/package/2006/content-types">${defaults}${overrides.join('')}</Types>`,
    ],
    '_rels/.rels': [relationships([['officeDocument', 'xl/workbook.xml']])],
    'xl/workbook.xml': [
      `<workbook ${MAIN} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${sheets.join('')}</sheets></workbook>`,
    ],
    'xl/_rels/workbook.xml.rels': [
      relationships([
        ['worksheet', 'worksheets/sheet1.xml'],
        ['worksheet', 'worksheets/sheet2.xml'],
        ['styles', 'styles.xml'],
      ]),
    ],
    'xl/styles.xml': [stylesXml()],
    'xl/worksheets/sheet1.xml': worksheet(sheetXml(table.fields, table.rows())),
    'xl/worksheets/sheet2.xml': worksheet(definitionsXml(table.fields)),
  };
}

/** The same table gives the same bytes, since every part has one date. */
function* zipped(parts: Record<string, Iterable<string>>): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  const encoder = new TextEncoder();
  for (const [name, pieces] of Object.entries(parts)) {
    const file = Object.assign(new ZipDeflate(name, { level: 1 }), { mtime: new Date(2000, 0, 1) });
    zip.add(file);
    file.push(encoder.encode('<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'));
    for (const piece of pieces) {
      file.push(encoder.encode(piece));
      yield* ready.splice(0);
    }
    file.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}

/** The table on one sheet, and its definitions on a second. One that Excel would cut short is refused. */
export function writeWorkbook(trace: string, table: TypedTable): Iterable<Uint8Array> {
  const { fields, rowCount } = table;
  const long = fields.find(({ name, length }) => Math.max(name.length, length) > MOST.characters);
  const problem =
    (rowCount > MOST.rows && `${thousands(MOST.rows)} rows, and the table has ${thousands(rowCount)}`) ||
    (fields.length > MOST.columns &&
      `${thousands(MOST.columns)} columns, and the table has ${thousands(fields.length)}`) ||
    (long && `${thousands(MOST.characters)} characters in a cell, and one of ${shorten(long.name)} has more`);
  if (problem) throw new TqlError('too_large', `a sheet holds at most ${problem}`, 'export it as parquet or csv');
  return zipped(partsOf(trace, table));
}
