import { expect, test } from 'vitest';
import { read } from '../../support/reading.ts';
import { lines } from '../../support/tables.ts';

test.each([
  ['a short first row', 'id,name,n\n1,2\n2,b,3\n3,c,5\n4,d,5\n', 'line 2: a row has 2 cells where most have 3'],
  ['a short last row', 'id,name,n\n1,a,2\n2,b,3\n3,c\n', 'line 4: a row has 2 cells where most have 3'],
  ['one that begins with words', 'name,town,n\nAnn Lee,Oslo,2\nBo Kim,Bern,3\nCy Roy,4\n', 'line 4: a row has 2 cells'],
  [
    'a row broken in two',
    'id,note,n\n1,a,2\n2,first part\nsecond part,3\n3,c,4\n4,d,5\n',
    'line 3: a row has 2 cells where most have 3 (and on 1 more line)',
  ],
  ['a row with another delimiter', 'id,name,n\n1,a,2\n2 b 3\n3,c,4\n4,d,5\n', 'line 3: a row has 1 cell'],
  ['a long row', 'id,name,n\n1,a,x,2\n2,b,3\n3,c,5\n4,d,5\n', 'line 2: a row has more cells than the header'],
  [
    'one whose last cell is blank',
    'id,name,n,note\n1,a,2,\n2,b,c,3,\n3,c,5,x\n4,d,5,\n',
    'line 3: a row has 5 cells where most have 4',
  ],
  [
    'a header that is too long',
    'id,,name,n\n1,a,2\n2,b,3\n3,b,3\n',
    'line 2: the rows have 3 cells, and the header names 4',
  ],
  ['a stray quote that swallows cells', 'id,name,note\n1,a,"x"\n"2,b,"y"\n3,c,"z"\n', 'line 3: a quote does not close'],
  ['the header again', 'a,b\n1,2\n3,4\na,b\n5,6\n', 'line 4: the header comes again'],
  ['the same, from files that were joined', 'a,b\n1,2\n3,4\n﻿a,b\n5,6\n', 'line 4: the header comes again'],
  [
    'a narrower table',
    'id,name,n,day\n1,a,2,2020-01-01\n2,b,3,2020-01-02\n3,b,3,2020-01-02\nid,name,n\n4,c,5\n5,d,6\n6,d,6\n',
    'line 5: a second table',
  ],
  [
    'a wider one',
    'id,name,n\n1,a,2\n2,b,3\n3,b,3\nid,name,n,day\n4,c,5,2020-01-01\n5,d,6,2020-01-01\n6,d,6,2020-01-01\n7,d,6,2020-01-01\n',
    'line 5: a second table',
  ],
  [
    'one with a title',
    'Table 1,,\nArea,Men,Women\nN,1,2\nS,3,4\n,,\nTable 2,,\nAge,Low,High\nYoung,1,2\nOld,3,4\n',
    'line 7: a second table',
  ],
  [
    'one that is longer than the first',
    'item,n\nHotels,10\nRail,20\n\nSummary by month\nmonth,paid,open\nJan,1,2\nFeb,3,4\nMar,3,4\nApr,3,4\n',
    'line 6: a second table',
  ],
  [
    'one of text',
    'Name,Role\nAnn,Chair\nBo,Clerk\n\nRoom,Floor,Use\nOak,First,Board\nElm,Second,Staff\n',
    'line 5: a second table',
  ],
  [
    'a stray quote that swallows rows',
    'id,size,n\n1,"5,2\n2,6,3\n3,7",4\n4,"8",5\n5,"9",6\n',
    'line 2: a quote does not close',
  ],
  [
    'a short row below a cell of two lines',
    'Title\n\nid,note,n\n1,"a\nb",2\n2,3\n3,c,4\n4,d,5\n',
    'line 6: a row has 2 cells',
  ],
  ['a stray quote in the header', 'Title\n\nid,""name",n\n1,a,2\n2,b,3\n', 'line 3: a quote does not close'],
  [
    'one among quotes that are doubled',
    '"id","v"\n"1","a ""b"" c"\n"2",""d"\n"3","e"\n',
    'line 3: a quote does not close',
  ],
  [
    'a first row that lost a delimiter',
    'n,day,ref\n52024-01-02,A-1\n6,2024-01-03,A-2\n7,2024-01-04,A-3\n',
    'line 2: a row has 2 cells',
  ],
  ['a short row and no header', '1,a,2\n2,b,3\n3,4\n4,d,5\n', 'line 3: a row has 2 cells'],
])('reported once, with its line: %s', (_, text, warning) => {
  expect(read(text).warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([
  ['cells of several lines', 'id,address,n\n1,"4 High St\nLeeds",2\n2,"5 Low St, Flat 2, Rear\nYork, North, UK",3\n'],
  [
    'footnotes',
    'id,name,n\n1,a,2\n2,b,3\n\nSource: the office\n* provisional\nFigures are rounded, and may not add up\n',
  ],
  ['a short total', 'id,name,n\n1,a,2\n2,b,3\nTotal,5\n'],
  ['rows that are uneven throughout', 'id,a,b,c\n1,2\n2,3,4\n3,1\n4,1,2,3\n5,2\n6,2,2\n'],
  ['a blank line between rows', 'id,name,n\n\n1,a,2\n\n2,b,3\n\n3,c,4\n'],
  ['notes in place of values', 'name,a,b,c\nAnn,1,2,3\nBo,n/a,absent,absent\nCy,3,4,5\n'],
  ['inches', 'id,size\n1,5" pipe\n2,"6"" pipe"\n3,12"\n'],
  ['a quoted word that begins a cell', 'id,title\n1,"Big" Sam\n2,Plain\n3,Other\n'],
  ['an underline', 'id,n\nA,1\nB,2\n=======\n'],
  ['a quoted conflict marker', 'id,note\n1,"a\n<<<<<<< HEAD\nb"\n"<<<<<<< HEAD",c\n'],
])('no damage: %s', (_, text) => {
  expect(read(text).warnings).toEqual([]);
});

test('a quote that stays open in the header is refused, whatever other delimiter would split the rows', () => {
  expect(() => read('n,"time\n1,08:29\n2,09:30\n3,10:15\n')).toThrow('line 1: a quoted cell opens here');
});

const table = (row) => `id,n,note\n${lines(100, row)}`;

test.each([
  ['four in a hundred are rare', (n) => (n % 25 === 3 ? `${n},5` : `${n},5,x`), 1],
  ['five are not', (n) => (n % 20 === 3 ? `${n},5` : `${n},5,x`), 0],
  ['a stretch of them is one place', (n) => (n > 80 ? `${n},5` : `${n},5,x`), 1],
  ['unless it omits a cell that most leave blank', (n) => (n > 80 ? `${n},5` : `${n},5,`), 0],
  ['which a single row may have lost', (n) => (n === 80 ? `${n},5` : `${n},5,`), 1],
])('short rows: %s', (_, row, warnings) => {
  expect(read(table(row)).warnings).toHaveLength(warnings);
});

test.each([
  ['among the rows', 'id,v\nA,1\n<<<<<<< HEAD\nB,3\n=======\nB,4\n>>>>>>> side\n', 3],
  ['round the header', '<<<<<<< HEAD\na,b\n=======\na,c\n>>>>>>> side\n1,2\n', 1],
  ['the last alone, left behind', 'id,v\r\nA,1\r\nB,4\r\n>>>>>>> side\r\n', 4],
  ['in one column', 'name\nAnn\n<<<<<<<\nBo\n=======\nCy\n>>>>>>>\n', 3],
])("git's conflict markers are refused: %s", (_, text, line) => {
  expect(() => read(text)).toThrow(`line ${line}: this is one of git's conflict markers`);
});
