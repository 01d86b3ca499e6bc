import { isAscii, isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type Chardet from 'chardet';
import { TqlError } from '../../tql/errors.ts';
import { codecFor, UTF8 } from './encoding.ts';

const SAVE_AS_CSV = 'save or export it as CSV, then commit that file';

const SIGNATURES: [RegExp, string, string?][] = [
  [/^504b0304/, 'an Excel workbook or another zip archive'],
  [/^d0cf11e0/, 'an Excel workbook in the old .xls format'],
  [/^50415231(15|00)/, 'a Parquet file'],
  [/^1f8b/, 'a gzip archive', 'unpack it first'],
  [/^255044462d/, 'a PDF document'],
  [/^53514c69746520666f726d6174/, 'an SQLite database'],
  [/^(fffe0000|0000feff)/, 'UTF-32 text', 'save it as UTF-8'],
];

function notATable(what: string, hint = SAVE_AS_CSV): TqlError {
  return new TqlError('unreadable_table', `this is ${what}, not a CSV table`, hint);
}

/** The Unicode encoding that a file's first bytes prove, if they prove one. Refuses what is not text at all. */
export function provenEncoding(sample: Buffer): string | undefined {
  const start = sample.toString('hex', 0, 16);
  const [, what, hint] = SIGNATURES.find(([signature]) => signature.test(start)) ?? [];
  if (what) throw notATable(what, hint);
  if (start.startsWith('efbbbf')) return UTF8;
  if (/^(fffe|feff)/.test(start)) return start.startsWith('fffe') ? 'utf-16le' : 'utf-16be';

  const bytes = sample.subarray(0, 4096);
  const zeros = (parity: number): number =>
    bytes.filter((byte, at) => byte === 0 && at % 2 === parity).length / bytes.length;
  const even = zeros(0);
  const odd = zeros(1);
  if (bytes.length > 3 && Math.max(even, odd) > 0.15 && Math.min(even, odd) < 0.02)
    return odd > even ? 'utf-16le' : 'utf-16be';
  const controls = bytes.filter((byte) => byte < 7 || (byte > 13 && byte < 26)).length;
  if (controls > 3 && controls > bytes.length / 25) throw notATable('a binary file');
  return undefined;
}

/** Downloads that fail, and some "Excel" exports, leave a web page under a table's name. */
export function refuseMarkup(text: string): void {
  if (/^\s*<(!doctype|html|\?xml|table)[\s>]/i.test(text.slice(0, 200)))
    throw notATable('a web page or an XML document');
  if (text.startsWith('version https://git-lfs')) throw notATable('a Git LFS pointer', 'run `git lfs pull` first');
}

const CODE_PAGES: Record<string, string> = {
  'ISO-8859-2': 'windows-1250',
  'ISO-8859-5': 'windows-1251',
  'ISO-8859-7': 'windows-1253',
  'ISO-8859-8': 'windows-1255',
  'ISO-8859-9': 'windows-1254',
};

/** Guesses the code page of text that is not UTF-8, from its words with bytes above 127. */
export function guessCodePage(bytes: Buffer): string {
  const words = (bytes.toString('latin1').match(/[A-Za-z\x80-\xff]+/g) ?? [])
    .filter((word) => /[\x80-\xff]/.test(word))
    .slice(0, 5000);
  const text = words.join(' ');
  const chardet: typeof Chardet = createRequire(import.meta.url)('chardet');
  const ranked = chardet
    .analyse(Buffer.from(` ${text} `, 'latin1'))
    .map(({ name }) => (CODE_PAGES[name] ?? name).toLowerCase());
  // Western words have an accent here and there; in other scripts nearly every letter is above 127.
  const isLatin = (text.match(/[\x80-\xff]{3,}/g)?.join('').length ?? 0) * 3 < text.length;
  // In the wrong Latin code page, letters turn into signs such as ³ and ¹ in the middle of words.
  const looksWestern = !/[a-z][\x8c\x8f\x9f\xa5\xb3\xb9\xbe\xbf][a-z]|[a-z]\xf8\xed|[\xec\xf8][a-z]*\x9e/i.test(text);
  const candidates = isLatin
    ? [looksWestern ? 'windows-1252' : 'windows-1250', 'windows-1250']
    : [
        ...ranked.filter((name) => /^(windows-(125[1356]|874)|koi8|shift_jis|gb18030|big5|euc)/.test(name)),
        'windows-1251',
      ];
  return candidates.find((name) => codecFor(name).isValid(bytes)) ?? 'iso-8859-1';
}

/** Whether some line is UTF-8 beyond ASCII, which text in a code page practically never is by chance. */
export function hasUtf8Line(bytes: Buffer): boolean {
  const lines = bytes
    .toString('latin1')
    .split(/[\r\n]/)
    .map((line) => Buffer.from(line, 'latin1'))
    .filter((line) => !isAscii(line));
  return lines.filter((line) => isUtf8(line)).length * 5 > lines.length;
}
