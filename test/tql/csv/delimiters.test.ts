import { expect, test } from 'vitest';
import { outline } from '../../support/reading.ts';

test.each([
  ['spaces between numbers', '1.000e+00 2.500e-01\n2.000e+00 3.500e-01\n3.000e+00 4.500e-01\n', '1.000e+00|2.500e-01'],
  ["a space at each line's end", '1 2 3 \n4 5 9 \n7 8 2 \n', '1|2|3'],
  [
    'runs of spaces that align the columns',
    '  x     y   name\n  1  10.5   a\n 20   9.25  bb\n300   1.0   c\n',
    'x|y|name over 1|10.5|a',
  ],
  ['padding before the first cell', '   1.0   2.0\n  11.0  -2.0\n   3.0  12.5\n', '1.0|2.0'],
  ['spaces beside quotes', '"a" "b"\n1 "x"\n2 "y z"\n', 'a|b over 1|x'],
  ['spaces, with commas in quoted cells', '1 "Lee, Ann" 5\n2 "Kim, Bo" 6\n3 "Roy, Cy" 7\n', '1|Lee, Ann|5'],
  ['spaces between decimal commas', 'x y\n1,5 2,5\n3,5 4,25\n5,1 6,0\n', 'x|y over 1,5|2,5'],
  ['spaces, under a row of units', 't v\ns m/s\n0 1.5\n1 1.7\n2 1.9\n', 't|v over 0|1.5'],
  [
    'spaces after a date and a time',
    '2020-01-01 10:00:00 4.5\n2020-01-01 11:00:00 4.7\n2020-01-01 12:00:00 4.1\n',
    '2020-01-01|10:00:00|4.5',
  ],
  ['spaces, below a comment', '# x y\n1 2.5\n2 3.5\n3 4.1\n', '1|2.5'],
  [
    'a word and a number, in doubt',
    'apple 3\npear 14\nplum 7\nfig 22\nkiwi 1\n',
    'apple|3',
    'line 1 --delimiter comma',
  ],
  ['uneven rows of numbers, in doubt', '1 2 3\n4 5\n6 7 8 9\n1 7\n3 4 8\n', '1|2|3|', 'line 1 --delimiter comma'],
  [
    'hashes, with commas in the cells',
    'id#title#tags\n1#A tale, retold#a,b,c\n2#Sea#d,e\n3#Sky, blue#f\n',
    'id|title|tags over 1|A tale, retold|a,b,c',
  ],
  ['hashes and no header', '1#Rue Haute, 4#Lyon\n2#Rue Basse, 9#Nice\n3#Quai Nord, 1#Metz\n', '1|Rue Haute, 4|Lyon'],
  [
    'colons, with commas in one row',
    'root:x:0:0:root:/root:/bin/bash\ndaemon:x:1:1:daemon:/usr/sbin:/usr/sbin/nologin\nann:x:1000:1000:Ann Lee,,,:/home/ann:/bin/bash\n',
    'root|x|0|0|root|/root|/bin/bash',
  ],
  ['one colon a line, in doubt', 'alpha:1\nbeta:22\ngamma:3\ndelta:14\n', 'alpha|1', 'line 1 --delimiter comma'],
  ['tildes', 'id~name~n\n1~Ann~5\n2~Bo~6\n', 'id|name|n over 1|Ann|5'],
  ['carets', 'id^name^n\n1^Ann, B^5\n2^Bo^6\n', 'id|name|n over 1|Ann, B|5'],
])('a rare delimiter: %s', (_, text, ...expected) => {
  expect(outline(text)).toEqual(expected);
});

test.each([
  ['names of two words', 'name\nAnn Lee\nBo Kim\nCy Roy\n', 'name over Ann Lee'],
  ['under a name of two words', 'Full name\nAnn Lee\nBo Kim\nCy Roy\n', 'Full name over Ann Lee'],
  [
    'numbers before words, in doubt',
    'Street address\n12 High\n14 Low\n19 Mill\n',
    'Street address over 12 High',
    'line 1 --delimiter space',
  ],
  ['dates with their times', '2020-01-01 10:00:00\n2020-01-01 11:00:00\n2020-01-01 12:00:00\n', '2020-01-01 10:00:00'],
  ['dates with spaces', 'Date\n3 May 2020\n4 May 2020\n', 'Date over 3 May 2020'],
  [
    'addresses with colons',
    'mac\n00:1a:2b:3c:4d:5e\n00:11:22:33:44:55\n00:12:23:34:45:56\n',
    'mac over 00:1a:2b:3c:4d:5e',
  ],
  ['cells that begin with a hash', 'tag\n#one\n#two\n#three\n', 'tag over #one'],
  ['sentences with commas', 'text\nHello, world\nNo comma here\nYes, and, more\n', 'text over Hello, world'],
  ['thousands with commas', 'amount\n1,200\n13,500\n900\n', 'amount over 1,200'],
  ['decimal commas and no header, in doubt', '1,05\n2,50\n3,75\n', '1,05', 'line 1 --delimiter comma'],
  ['scores, in doubt', 'result\n0:2\n1:1\n3:0\n2:2\n4:1\n', 'result over 0:2', 'line 2 --delimiter colon'],
])('one column: %s', (_, text, ...expected) => {
  expect(outline(text)).toEqual(expected);
});

test.each([
  ['decimal commas', '1,5;2,5;3,5\n4,5;5,5;6,1\n7,2;8,5;9,5\n', '1,5|2,5|3,5'],
  ['lists under a header', 'id;tags\n1;a,b,c,d\n2;e,f,g,h\n3;i,j,k,l\n', 'id|tags over 1|a,b,c,d'],
  [
    'lists and no header, in doubt',
    'pen;1,2,3,4\nink;5,6,7,8\npad;1,3,5,9\n',
    'pen|1,2,3,4',
    'line 1 --delimiter comma',
  ],
  [
    'semicolons between commas, in doubt',
    '1,a;b;c;d,5\n2,e;f;g;h,6\n3,i;j;k;l,7\n',
    '1|a;b;c;d|5',
    'line 1 --delimiter semicolon',
  ],
  [
    'commas in every name and cell',
    'Name, first;Size, cm;Weight, kg\nLee, Ann;170,5;60,1\nKim, Bo;180,5;80,2\n',
    'Name, first|Size, cm|Weight, kg over Lee, Ann|170,5|60,1',
  ],
  [
    'commas in brackets',
    'id;geom\n1;LINESTRING(1 2,3 4,5 6)\n2;LINESTRING(1 2,3 4,5 7)\n',
    'id|geom over 1|LINESTRING(1 2,3 4,5 6)',
  ],
  ['vectors of numbers', '0,70 80 82 72\n2,151 150 147 155\n1,15 15 14 55\n', '0|70 80 82 72'],
  ['arrays', '1;[1, 2, 3];x\n2;[4, 5, 6];y\n3;[7, 8, 9];x\n', '1|[1, 2, 3]|x'],
  ['JSON', '1\t{"a":1,"b":2,"c":3}\n2\t{"a":3,"b":4,"c":3}\n3\t{"a":3,"b":4,"c":5}\n', '1|{"a":1,"b":2,"c":3}'],
  ['as many commas in each row', 'id\ttext\n1\ta, b, c\n2\td, e, f\n', 'id|text over 1|a, b, c'],
  ['a tab after each comma', 'a,\tb,\tc\n1,\t2,\t3\n4,\t5,\t6\n', 'a|b|c over 1|2|3'],
  ['a hash after each comma', 'red,#ff0000\nteal,#008080\nnavy,#000080\ntan,#d2b48c\n', 'red|#ff0000'],
  ['the colons of times', '10:00,5\n10:15,6\n10:30,7\n', '10:00|5'],
  [
    'decimal commas between colons, in doubt',
    '1:2,5 kg:1 May 2024\n2:3,75 kg:2 May 2024\n3:4,5 kg:9 May 2024\n',
    '1:2|5 kg:1 May 2024',
    'line 1 --delimiter colon',
  ],
  ['pairs that could be decimals, in doubt', '1,5\n2,25\n3,75\n10,4\n', '1|5', 'line 1 --delimiter semicolon'],
  [
    'not a tab between a day and a time',
    'Opening hours\n2004-11-02\t07:36\n2002-06-02\t\n2022-08-09\t23:12\n2006-08-03\t18:18\n2008-01-15\t05:19\n',
    '2004-11-02|07:36',
    'line 1 --skip-lines 0',
  ],
])('a delimiter inside cells: %s', (_, text, ...expected) => {
  expect(outline(text)).toEqual(expected);
});

test.each([
  ['colons', '1::Alien::4.5\n2::Heat::3\n3::Up::4\n4::Big::2\n', '1||Alien||4.5', 'line 1 --delimiter colon'],
  ['pipes', 'id||town\n1||Oslo\n2||Rome\n', 'id|column_2|town over 1||Oslo', 'line 1 --delimiter pipe'],
  ['not commas, which only space a sheet', 'id,,town\n1,,Oslo\n2,,Rome\n', 'id|column_2|town over 1||Oslo'],
  ['not a named column that is empty', 'id|note|town\n1||Oslo\n2||Rome\n', 'id|note|town over 1||Oslo'],
])('a doubled delimiter is in doubt: %s', (_, text, ...expected) => {
  expect(outline(text)).toEqual(expected);
});

test.each([
  ['a rare one that nothing else proves', 'a b\nc d\n', { delimiter: ' ' }, 'a|b over c|d'],
  ['runs of spaces as one', 'a  b\nc   d\n', { delimiter: ' ', aligned: true }, 'a|b over c|d'],
  ['each space as one', 'a b c\n1  3\n', { delimiter: ' ', aligned: false }, 'a|b|c over 1||3'],
  ['one that splits nothing', '1,5\n2,25\n3,75\n', { delimiter: ';' }, '1,5'],
])('a given delimiter ends all doubt: %s', (_, text, options, start) => {
  expect(outline(text, options)).toEqual([start]);
});
