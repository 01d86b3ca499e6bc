// How often the code page of a small table is guessed rightly, by tqlstore and by two libraries. None of the packages
// is a dependency:
//   npm run build && npm install --no-save @faker-js/faker@9 chardet@2.2 jschardet@4.1 && node bench/code-pages.mjs
import { isUtf8 } from 'node:buffer';
import { allFakers } from '@faker-js/faker';
import chardet from 'chardet';
import iconv from 'iconv-lite';
import jschardet from 'jschardet';
import { guessCodePage } from '../dist/store/table/code-page.js';
import { joined, linesBeyondAscii, wordsOf } from '../dist/store/table/excerpts.js';

const WESTERN = 'fr de es pt_BR it sv da nb_NO fi';
const GROUPS = {
  'windows-1252': { 'windows-1252': WESTERN },
  'Mac Roman, DOS 850': { macintosh: WESTERN, cp850: WESTERN },
  'other Latin': { 'windows-1250': 'pl cs_CZ sk hu hr', 'windows-1254': 'tr', 'windows-1257': 'lv' },
  'other alphabets': {
    'windows-1251': 'ru uk mk',
    'koi8-r': 'ru',
    cp866: 'ru',
    'windows-1253': 'el',
    'windows-1255': 'he',
    'windows-1256': 'ar',
    'windows-874': 'th',
  },
  'East Asian': { shift_jis: 'ja', 'euc-jp': 'ja', gb18030: 'zh_CN', big5: 'zh_TW', 'euc-kr': 'ko' },
};
/** jschardet does better when it is told which encodings can occur. */
const CANDIDATES = Object.values(GROUPS).flatMap(Object.keys);
const SIZES = [1, 3, 30];
const TABLES = 20;

/** A table with up to `size` cells beyond ASCII: names of people and places in one language. */
function table(faker, encoding, size) {
  const { person, location } = faker;
  const makers = [person.fullName, person.lastName, location.city, location.street];
  const cells = Array.from({ length: 100 * size }, () => faker.helpers.arrayElement(makers)())
    .filter((cell) => /\P{ASCII}/u.test(cell) && iconv.decode(iconv.encode(cell, encoding), encoding) === cell)
    .slice(0, size);
  return `id,name\n${cells.map((cell, row) => `${row},${cell}\n`).join('')}`;
}

function* samples(encodings, size) {
  for (const [encoding, locales] of Object.entries(encodings)) {
    for (const locale of locales.split(' ')) {
      allFakers[locale].seed(size);
      for (let made = 0; made < TABLES; made++) {
        const text = table(allFakers[locale], encoding, size);
        const bytes = iconv.encode(text, encoding);
        if (!isUtf8(bytes)) yield { text, bytes };
      }
    }
  }
}

/** The libraries name ISO encodings for text that is in their Windows kin. Either counts as right. */
const KIN = { 1: 'cp1252', 2: 'cp1250', 7: 'cp1253', 8: 'cp1255', 9: 'cp1254' };

function reads({ text, bytes }, encoding) {
  const kin = KIN[/^iso-8859-(\d)$/i.exec(encoding)?.[1]];
  return [encoding, kin].some((name) => name && iconv.encodingExists(name) && iconv.decode(bytes, name) === text);
}

/** A library is right if it is so on either the whole file or its words beyond ASCII. */
function libraryReads(sample, detect) {
  const inputs = [sample.bytes, joined(wordsOf(linesBeyondAscii([sample.bytes])))];
  return inputs.some((bytes) => reads(sample, detect(bytes)));
}

function outcome(sample) {
  const guess = guessCodePage(linesBeyondAscii([sample.bytes]));
  const isRight = reads(sample, guess?.encoding);
  return {
    chardet: libraryReads(sample, (bytes) => chardet.detect(bytes)),
    jschardet: libraryReads(sample, (bytes) => jschardet.detect(bytes, { detectEncodings: CANDIDATES }).encoding),
    tqlstore: isRight,
    'wrong, no close call': !isRight && guess !== undefined && !guess.rival,
    'right, close call': isRight && guess.rival !== undefined,
  };
}

const rows = Object.entries(GROUPS).flatMap(([group, encodings]) =>
  SIZES.map((cells) => {
    const outcomes = Array.from(samples(encodings, cells), outcome);
    const percent = (name) => Math.round((100 * outcomes.filter((each) => each[name]).length) / outcomes.length);
    const shares = Object.keys(outcomes[0]).map((name) => [name, percent(name)]);
    return { group, cells, tables: outcomes.length, ...Object.fromEntries(shares) };
  }),
);
console.table(rows);
