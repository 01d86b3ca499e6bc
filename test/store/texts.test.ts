import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { sandbox } from '../support/sandbox.ts';

const TABLE = { 't.csv': 'id,city\n1,Oslo\n2,Bern\n' };
const TEXT = 'Où siège la société';
const meaning = (definition, column = 'city') =>
  `@meaning:\n| column | definition |\n|---|---|\n| ${column} | ${definition} |\n`;
const conversation = (notes) => `#document[+0]:\n@table:\n| city |\n|---|\n| Oslo |\n${notes}`;
const model = (description) =>
  `models:\n  - name: t\n    columns:\n      - name: city\n        description: ${description}\n`;
const failure = async (box, files) => {
  box.write(files);
  return (await tql.commit(box.workspace, { paths: Object.keys(files) })).failures[0]?.error.message;
};

const SAVED_AS = [
  ['UTF-8 with a BOM and CRLF', (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['UTF-16 with a BOM', (text) => iconv.encode(`\uFEFF${text}`, 'utf-16le')],
  ['UTF-16 with no BOM', (text) => iconv.encode(text, 'utf-16be')],
  ['a Markdown fence', (text) => `\`\`\`text\n${text}\n\`\`\`\n`],
  ['windows-1252', (text) => iconv.encode(text, 'windows-1252'), 'read as windows-1252'],
  ['Mac Roman and CR', (text) => iconv.encode(text.replaceAll('\n', '\r'), 'macintosh'), 'read as macintosh'],
];

describe.each(SAVED_AS)('saved with %s', (_, save, guess) => {
  const guesses = (messages) => messages.filter((message) => message.includes('not UTF-8'));
  const expected = guess ? [expect.stringContaining(guess)] : [];

  test('a notes file and a conversation are read, and leave nothing to commit', async () => {
    const box = await sandbox(TABLE);
    await box.commit({ 't.csv.tql': save(meaning(TEXT)), 'c.tql': save(conversation(meaning(TEXT))) });
    expect(await box.get('t.csv@meaning[city].definition')).toBe(TEXT);
    expect(await box.get('c.tql@meaning[city].definition')).toBe(TEXT);
    expect(guesses(box.notices)).toEqual([...expected, ...expected]);
    expect(box.read('t.csv.tql')).toContain(TEXT);
    expect(await tql.status(box.workspace)).toMatchObject({ changed: [], unreadable: [] });
  });

  test('a dbt model and its doc block are imported', async () => {
    const box = await sandbox(TABLE);
    box.write({
      'schema.yml': save(model(`'{{ doc("city") }}'`)),
      'docs.md': save(`{% docs city %}\n${TEXT}\n{% enddocs %}`),
      'unused.md': iconv.encode('Dépenses', 'windows-1252'),
    });
    await tql.importNotes(box.workspace, { trace: 't', file: 'schema.yml' });
    expect(await box.get('t@meaning[city].definition')).toBe(TEXT);
    expect(guesses(box.notices)).toEqual(expected);
  });

  test('a patch is applied', async () => {
    const box = await sandbox(TABLE);
    const patch = JSON.stringify([{ op: 'replace', path: '/table/rows/0/city', value: TEXT }], null, 2);
    const { stderr } = box.run(['apply', 't', '-'], { input: Buffer.from(save(patch)) });
    expect(await box.get('t@table[0].city')).toBe(TEXT);
    expect(guesses([stderr])).toEqual(expected);
  });
});

test("a close call in a notes file goes to its table's code page", async () => {
  const box = await sandbox({ 't.csv': iconv.encode('id,city\n1,Łódź\n2,Wrocław\n', 'windows-1250') });
  await box.commit({ 't.csv.tql': iconv.encode(meaning('Język'), 'windows-1250') });
  expect(await box.get('t@meaning[city].definition')).toBe('Język');
});

test('a .tqlignore that PowerShell wrote is obeyed', async () => {
  const box = await sandbox();
  box.write({ ...TABLE, 'secret.csv': 'a\n1\n', '.tqlignore': iconv.encode('\uFEFFsecret.csv\r\n', 'utf-16le') });
  expect((await tql.status(box.workspace)).untracked).toEqual(['t.csv']);
});

test.each([
  [
    'mixed encodings',
    Buffer.concat([Buffer.from(meaning('Zürich')), iconv.encode('| id | Numéro |\n', 'windows-1252')]),
    't.csv.tql, line 5: the text is not valid utf-8',
  ],
  ['a workbook', Buffer.from('504b0304', 'hex'), 't.csv.tql: this is an Excel workbook'],
  [
    "git's markers",
    `${meaning('a')}<<<<<<< HEAD\n`,
    `t.csv.tql, line 5: "<<<<<<< HEAD" is one of git's conflict markers`,
  ],
])('a notes file with %s is refused', async (_, content, message) => {
  expect(await failure(await sandbox(TABLE), { 't.csv.tql': content })).toContain(message);
});

test.each([
  ['a comment', '[\n// why\n{}\n]\n', 2],
  ['a trailing comma', '[\n{},\n]\n\n\n', 3],
  ['a missing comma', '[\n{}\n{}\n]\n', 3],
])('a patch with %s is refused with its line', async (_, input, line) => {
  const box = await sandbox(TABLE);
  expect(box.run(['apply', 't', '-'], { input }).stderr).toContain(`standard input, line ${line}: this is not valid`);
});

describe('names in another case', () => {
  const CAPITALS = '@Meaning:\n| Column | Definition | Owner |\n|---|---|---|\n| City | Seat | ana |\n';

  test('reach their column, and the notes file is written back as it is stored', async () => {
    const box = await sandbox(TABLE);
    box.write({ 't.csv.tql': CAPITALS });
    box.cli('commit');
    expect(await box.get('t@meaning[city]')).toMatchObject({
      definition: 'Seat',
      Owner: 'ana',
      user_confirmed: 'true',
    });
    expect(box.read('t.csv.tql')).toMatch(/^\| city +\| Seat/m);
    expect(box.cli('status')).toContain('nothing to commit');
  });

  test('mark the key of a table that is committed along with them', async () => {
    const box = await sandbox({ ...TABLE, 't.csv.tql': '@structure:\n| Column | Key |\n| CITY | true |\n' });
    expect(await box.get('t@structure[city].key')).toBe('true');
    expect(box.notices).toEqual(['read as utf-8, comma']);
  });

  test('are warned of where two columns fit', async () => {
    const box = await sandbox({ 't.csv': 'city,CITY\na,b\n', 't.csv.tql': CAPITALS });
    expect(box.notices.join()).toContain('"City" could be "city" or "CITY"');
    expect(await box.get('t@meaning[City].definition')).toBe('Seat');
  });

  test('are matched in a conversation, and saving it so again adds no document', async () => {
    const box = await sandbox({ 'c.tql': conversation(CAPITALS) });
    expect(await box.get('c@meaning[city].definition')).toBe('Seat');
    expect(await box.commit({ 'c.tql': conversation(CAPITALS) })).toMatchObject([{ changed: false }]);
  });

  test('stay in a document that is stored with them', async () => {
    const box = await sandbox({ 'c.tql': conversation(meaning('Seat')) });
    await tql.apply(box.workspace, {
      trace: 'c',
      patch: [{ op: 'replace', path: '/meaning/rows/0/column', value: 'City' }],
    });
    expect(await box.commit({ 'c.tql': `${box.read('c.tql')}\n` })).toMatchObject([{ changed: false }]);
  });

  test('are matched in a file that is merged in', async () => {
    const box = await sandbox(TABLE);
    box.write({ 'theirs.tql': CAPITALS });
    await tql.mergeFrom(box.workspace, { trace: 't', from: 'theirs.tql' });
    expect(await box.get('t@meaning[city].definition')).toBe('Seat');
  });
});
