import { expect, test } from 'vitest';
import { outline, read } from '../../support/reading.ts';

test.each([
  [
    'before quotes',
    'id,data\n1,"{\\"a\\": \\"x\\", \\"b\\": 2}"\n2,"{\\"a\\": \\"y\\", \\"b\\": 3}"\n',
    'id|data over 1|{"a": "x", "b": 2}',
  ],
  ['before a quote that ends a cell', 'id,t,n\n1,"say \\"hi\\"",2\n2,"d",3\n', 'id|t|n over 1|say "hi"|2'],
  ['before a letter are text', 'id,t\n1,"a \\"b\\"\\nc"\n2,"d"\n', 'id|t over 1|a "b"\\nc'],
  ['before either quote', '1,"O\\\'Brien \\"Bob\\"",\\N\n2,"Smith",\\N\n3,"Jones",4\n', '1|O\'Brien "Bob"|\\N'],
  ['before a delimiter', 'id,name,n\n1,Lee\\, Ann,5\n2,Kim,6\n', 'id|name|n over 1|Lee, Ann|5'],
  ['in one row', '1;"<a href=\\"x\\">y</a>";3\n2;"plain";4\n3;"also";5\n', '1|<a href="x">y</a>|3'],
  [
    'beside doubled quotes are text',
    'id,data\n1,"{""a"":""x \\""y\\""""}"\n2,"{""a"":""z""}"\n',
    'id|data over 1|{"a":"x \\"y\\""}',
  ],
  ['in paths are text', 'id,path,n\n1,\\\\srv\\share\\,5\n2,C:\\tmp\\,6\n', 'id|path|n over 1|\\\\srv\\share\\|5'],
])('backslashes: %s', (_, text, ...expected) => {
  expect(outline(text)).toEqual(expected);
});

test.each([
  ['round the one cell that needs them', "id,name\n1,'Lee, Ann'\n2,Kim\n3,Roy\n", 'id|name over 1|Lee, Ann'],
  [
    'doubled, after spaces',
    "1, 'It''s here', '2020-01-01'\n2, 'Other, too', '2020-01-02'\n3, 'Last', '2020-01-03'\n",
    "1|It's here|2020-01-01",
  ],
  ['round the names alone', "'a','b','c'\n1,2,3\n4,5,6\n", 'a|b|c over 1|2|3'],
  ['round most cells', "1,'a','b'\n2,\"it's\",'c'\n3,'d','e'\n", '1|a|b'],
  [
    'round a few cells, in doubt',
    "1,'big one',a\n2,small,a\n3,'very small',b\n4,tiny,b\n",
    '1|big one|a',
    'line 1 --quote double',
  ],
  [
    'not apostrophes',
    "name,town\nO'Brien,'s-Hertogenbosch\nD'Arcy,'t Zand\n",
    "name|town over O'Brien|'s-Hertogenbosch",
  ],
  ["not a spreadsheet's mark of text", "id,zip\n1,'01234\n2,'00501\n3,'02134\n", "id|zip over 1|'01234"],
  ['not feet', 'name,height\nAnn,5\'6"\nBo,6\'1"\n', 'name|height over Ann|5\'6"'],
  ['not those inside double quotes', "id,tags\n1,\"['a', 'b']\"\n2,\"['c']\"\n", "id|tags over 1|['a', 'b']"],
  [
    "a spreadsheet's apostrophes are none",
    `id,zip,phone\n${"1,'01231,'0555121\n".repeat(9)}`,
    "id|zip|phone over 1|'01231|'0555121",
  ],
])('single quotes: %s', (_, text, ...expected) => {
  expect(outline(text)).toEqual(expected);
});

test.each([
  [
    'after padding',
    '"Name",     "Sex", "Age"\n"Alex",       "M",   41\n"Bert",       "M",   42\n',
    'Name|Sex|Age over Alex|M|41',
  ],
  ['after one space', 'a; b\n1; "x; y"\n2; "z"\n', 'a|b over 1|x; y'],
  ['round a delimiter', '"a"|"b"\n"1"|"x"\n"2"|"y|z"\n', 'a|b over 1|x'],
  ['not inside a formula', 'id,zip\n1,="01234"\n2,="00501"\n', 'id|zip over 1|="01234"'],
  [
    'with no escapes, in doubt',
    '"id","name","n"\n"1","The "Big" One, again","5"\n"2","Plain","6"\n',
    'id|name|n over 1|The "Big" One, again|5',
    'line 2 --escape double',
  ],
  [
    'as mere text, in doubt',
    'id\ttext\n1\t"so it begins\n2\the said "no"\n3\tplain\n4\t"quoted" start\n5\tmore\n',
    'id|text over 1|"so it begins',
    'line 2 --quote double',
  ],
])('double quotes: %s', (_, text, ...expected) => {
  expect(outline(text)).toEqual(expected);
});

test('spaces round quotes are trimmed from every cell, and without quotes they are kept', () => {
  expect(read('id , name , n\n1 , "Lee, Ann" , 5\n').rows).toEqual([['1', 'Lee, Ann', '5']]);
  expect(read('id , n\n1 , 5\n').rows).toEqual([['1 ', ' 5']]);
  expect(read('id , n\n1 , 5\n', { trim: true }).rows).toEqual([['1', '5']]);
});

test('backslashes that only come in pairs are in doubt, until an option says what they are', () => {
  const text = 'id,path\n1,C:\\\\data\n';
  expect(outline(text)).toEqual(['id|path over 1|C:\\\\data', 'line 2 --escape backslash']);
  expect(outline(text, { escape: '\\' })).toEqual(['id|path over 1|C:\\data']);
  expect(outline(text, { escape: '"' })).toEqual(['id|path over 1|C:\\\\data']);
});

test('the first escape can lie far down', () => {
  const { rows, warnings } = read(`id,name\n${'1,"plain"\n'.repeat(1000)}2,"6\\", round"\n`);
  expect([rows.at(-1), warnings]).toEqual([['2', '6", round'], []]);
});

test.each([
  [{ quote: '*' }, '"*" cannot be a quote'],
  [{ escape: '/' }, '"/" cannot be an escape'],
  [{ delimiter: "'", quote: "'" }, 'cannot be both the delimiter and a quote'],
  [{ headerLines: 21 }, 'a header cannot have 21 lines'],
  [{ headerLines: 2, header: false }, '--header-lines 2 contradicts --no-header'],
])('%j is refused', (options, message) => {
  expect(() => read('a,b\n1,2\n', options)).toThrow(message);
});
