import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { chooseCodePage, guessCodePage } from '../../src/store/table/code-page.ts';
import { linesBeyondAscii } from '../../src/store/table/excerpts.ts';
import { sandbox } from '../support/sandbox.ts';
import { bigTable } from '../support/tables.ts';

const table = (cells) => `id,name\n${cells.map((text, row) => `${row},${text}\n`).join('')}`;
const evidence = (cells, encoding) => linesBeyondAscii([iconv.encode(table(cells), encoding)]);

const WESTERN = {
  French: ['Dépenses de santé', 'Hôpital', 'Crèche'],
  German: ['Gebühren', 'Straßenbau', 'Löhne und Gehälter'],
  Spanish: ['Año', 'Educación', 'Cádiz', 'Almería'],
  Portuguese: ['São João', 'População', 'Saúde'],
  Italian: ['Città', 'Attività', 'Forlì', 'Perché'],
  Swedish: ['Malmö', 'Västerås', 'Gävle'],
  Danish: ['København', 'Næstved', 'Århus', 'Rødovre'],
};

const SAMPLES = [
  ...['windows-1252', 'macintosh', 'cp850'].flatMap((encoding) =>
    Object.entries(WESTERN).map(([language, cells]) => [language, encoding, cells]),
  ),
  ['English', 'macintosh', ['Children’s services', '“Other”', '2019–20']],
  ['English', 'cp850', ['£25', 'Café', '18°C']],
  ['a formula', 'cp437', ['≥ 5', '≤ 9', 'Größe', 'Müller']],
  ['Polish', 'windows-1250', ['Wrocław', 'Częstochowa', 'Świętokrzyskie']],
  ['Polish', 'iso-8859-2', ['Śląsk', 'Dąbrowa Górnicza', 'Kraśnik']],
  ['Polish', 'cp852', ['Śląsk', 'Dąbrowa Górnicza', 'Łódź']],
  ['French with euros', 'iso-8859-15', ['12 €', "Main-d'œuvre"]],
  ['Czech', 'windows-1250', ['Plzeň', 'Příjmy', 'České Budějovice']],
  ['Hungarian', 'windows-1250', ['Győr', 'Hódmezővásárhely', 'Műszaki', 'Gödöllő']],
  ['Turkish', 'windows-1254', ['İstanbul', 'Muğla', 'Eskişehir', 'Aydın']],
  ['Lithuanian', 'windows-1257', ['Klaipėda', 'Šiauliai', 'Panevėžys', 'Įmonių skaičius']],
  ['Russian', 'windows-1251', ['Казань', 'Выручка']],
  ['Russian in capitals', 'windows-1251', ['ИТОГО ПО РАЗДЕЛУ', 'НАЛОГИ', 'ОСТАТОК']],
  ['Russian', 'koi8-r', ['Казань', 'Выручка']],
  ['Russian', 'cp866', ['Казань', 'Выручка']],
  ['Ukrainian', 'windows-1251', ['Київ', 'Львів']],
  ['Greek', 'windows-1253', ['Αθήνα', 'Έσοδα', 'Σύνολο']],
  ['Hebrew', 'windows-1255', ['ירושלים', 'תל אביב', 'סכום', 'תאריך']],
  ['Arabic', 'windows-1256', ['القاهرة', 'المبلغ']],
  ['Thai', 'windows-874', ['เชียงใหม่', 'ราคา']],
  ...['shift_jis', 'euc-jp'].flatMap((encoding) => [
    ['Japanese kanji', encoding, ['東京都', '大阪府', '売上']],
    ['Japanese kana', encoding, ['りんご', 'バナナ']],
  ]),
  ['Japanese at half width', 'shift_jis', ['ﾔﾏﾀﾞ ﾀﾛｳ', 'ｽｽﾞｷ ﾊﾅｺ', 'ﾌﾘｺﾐ']],
  ['Japanese whose second bytes are \\ and |', 'shift_jis', ['予定表', 'ポスト', '能力']],
  ['Chinese', 'gb18030', ['北京', '销售额']],
  ['Chinese with lines that are UTF-8 by chance', 'gb18030', ['女', '男', '女', '未知', '性别']],
  ['Chinese', 'big5', ['臺北市', '營業額']],
  ['Chinese whose second bytes are \\ and |', 'big5', ['成功', '許可', '四月會']],
  ['Korean', 'euc-kr', ['서울', '매출액']],
];

test.each(SAMPLES)('a few words of %s in %s are recognised', (_, encoding, cells) => {
  expect(iconv.decode(iconv.encode(table(cells), encoding), encoding)).toBe(table(cells));
  expect(guessCodePage(evidence(cells, encoding))?.encoding).toBe(encoding);
});

describe('English in windows-1252 draws no doubt', () => {
  const WORDS = 'rent fees travel Leeds grants Total north audit Smith water roads Other hire legal'.split(' ');
  const FORMS = ['£5 #', '# (£)', '£#', '# €', '# 20°C', '#’s', '‘#’', '“#”', '# – #', '#–#', '#—#', '#\u00a0#', '#…'];
  test.each(FORMS)('with %j, once or in many words', (form) => {
    const cells = WORDS.map((word) => form.replaceAll('#', word));
    for (const some of [cells.slice(0, 1), cells])
      expect(guessCodePage(evidence(some, 'windows-1252'))).toEqual({ encoding: 'windows-1252' });
  });
});

describe('what is said of a code page', () => {
  test('a close call shows the word both ways, its line and the flag', () => {
    expect(chooseCodePage(evidence(['Paris', 'Francês'], 'windows-1252'), undefined)?.doubts).toEqual([
      'not UTF-8, so read as windows-1252, but "Francês" on line 3 would be "Francęs" in windows-1250; ' +
        'if that is right, use --encoding windows-1250',
    ]);
  });

  test('any other guess shows its oddest word, by which to check it', () => {
    expect(chooseCodePage(evidence([...WESTERN.French, '3¾', 'Été'], 'windows-1252'), undefined)?.doubts).toEqual([
      'not UTF-8, so read as windows-1252; if "3¾" on line 5 looks wrong, use --encoding',
    ]);
  });

  test('a line in UTF-8 is pointed out in a trace that has a code page already', () => {
    const bytes = Buffer.concat([iconv.encode(table(Array(9).fill('Café')), 'latin1'), Buffer.from('9,Zürich\n')]);
    expect(chooseCodePage(linesBeyondAscii([bytes]), 'windows-1252')?.doubts).toEqual([
      expect.stringContaining('"ZÃ¼rich" on line 11 would be "Zürich" in utf-8'),
    ]);
  });

  test("a trace's code page is doubted though two others tie for its place", () => {
    expect(chooseCodePage(evidence(['Francês', 'Inglês'], 'windows-1252'), 'cp866')?.doubts).toEqual([
      expect.stringContaining('would be "Francês" in windows-1252'),
    ]);
  });

  test('a rival that gives the same text is none', () => {
    expect(guessCodePage(evidence(WESTERN.German, 'cp850'))).toEqual({ encoding: 'cp850' });
  });

  test('the one that a trace has stands against a slightly better one, with no word', () => {
    expect(chooseCodePage(evidence(['Francês'], 'windows-1252'), 'windows-1250')).toEqual({
      encoding: 'windows-1250',
      doubts: [],
    });
  });

  test('it stands against a clearly better one too, with a warning', () => {
    expect(chooseCodePage(evidence(WESTERN.French, 'windows-1252'), 'macintosh')).toEqual({
      encoding: 'macintosh',
      doubts: [expect.stringContaining('"DÈpenses" on line 2 would be "Dépenses" in windows-1252')],
    });
  });

  test('it gives way where the bytes are not valid in it', () => {
    expect(chooseCodePage(evidence(WESTERN.French, 'windows-1252'), 'euc-kr')?.encoding).toBe('windows-1252');
  });

  test.each([
    ['one line in five is pointed out', 4, [expect.stringContaining('"ZÃ¼rich" on line 6 would be "Zürich" in utf-8')]],
    ['one line in four leaves no code page to choose', 3, undefined],
  ])('UTF-8 in %s', (_, lines, doubts) => {
    const bytes = Buffer.concat([iconv.encode(table(Array(lines).fill('Café')), 'latin1'), Buffer.from('9,Zürich\n')]);
    expect(chooseCodePage(linesBeyondAscii([bytes]), undefined)?.doubts).toEqual(doubts);
  });
});

test('evidence is gathered from the whole of a large file, and has its lines', async () => {
  const early = `${bigTable(1)}1,Francês,1,x\n${bigTable(12_000).replace(/.*\n/, '')}`;
  const box = await sandbox({ 'close.csv': iconv.encode(`${bigTable(12_000)}1,Francês,1,x\n`, 'windows-1252') });
  expect(box.notices.join()).toContain('"Francês" on line 12002');
  await box.commit({ 't.csv': iconv.encode(`${early}2,Częstochowa Wrocław Łódź,1,x\n`.replace('ê', 'ę'), 'cp1250') });
  expect(await box.get('t@table[1].label')).toBe('Francęs');
});

test('a second byte that is a pipe opens no quoted cell', async () => {
  const box = await sandbox();
  await box.commit({ 't.psv': iconv.encode('品名|数量\nテンポ"A|1\n予定表|2\n', 'shift_jis') }, { delimiter: '|' });
  expect((await tql.show(box.workspace, { trace: 't' })).table.rows).toEqual([
    { 品名: 'テンポ"A', 数量: '1' },
    { 品名: '予定表', 数量: '2' },
  ]);
});

describe('a character in the code that Shift-JIS does not write back', () => {
  const japanese = (before, after) =>
    Buffer.concat([iconv.encode(before, 'shift_jis'), Buffer.of(0xee, 0xe0), iconv.encode(after, 'shift_jis')]);

  test('has a table refused with its line, not read in another code page', async () => {
    const box = await sandbox();
    box.write({ 't.csv': japanese('氏名,年齢\n', '橋,30\n') });
    expect(box.run(['commit', 't.csv']).stderr).toMatch(/t\.csv, line 2: .*shift_jis/);
  });

  test('is read in notes, which are written back as UTF-8', async () => {
    const box = await sandbox({ 't.csv': table(['a']) });
    await box.commit({ 't.csv.tql': japanese('@meaning:\n| column | definition |\n| name | 担当は', '橋さん |\n') });
    expect(await box.get('t@meaning[name].definition')).toBe('担当は髙橋さん');
  });
});

test.each(['macintosh', 'cp850'])('an edit keeps a file in %s', async (encoding) => {
  const box = await sandbox({ 't.csv': iconv.encode(table(WESTERN.French), encoding) });
  box.cli('set', 't@table[0].name', 'Été');
  const bytes = Buffer.concat([...(await tql.exportTrace(box.workspace, { trace: 't', format: 'csv' }))]);
  expect(bytes).toEqual(iconv.encode(table(WESTERN.French.with(0, 'Été')), encoding));
});

test('create says that it guessed', async () => {
  const box = await sandbox();
  box.write({ 't.csv': iconv.encode(table(WESTERN.French), 'macintosh') });
  expect(box.run(['create', '--in', 't.csv'])).toMatchObject({
    stdout: expect.stringContaining('Hôpital'),
    stderr: expect.stringContaining('t.csv: not UTF-8, so read as macintosh'),
  });
});
