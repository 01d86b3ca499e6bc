import { TqlError } from '../../tql/errors.ts';
import { UTF8 } from './encoding.ts';

const SAVE_AS_CSV = 'save or export it as CSV, then commit that file';

const SIGNATURES: [RegExp, string, string?][] = [
  [/^504b0304/, 'an Excel workbook or another zip archive', 'if it is a workbook, rename it to end in .xlsx'],
  [/^d0cf11e0/, 'an Excel workbook in the old .xls format'],
  [/^50415231(15|00)/, 'a Parquet file', 'rename it to end in .parquet'],
  [/^1f8b/, 'a gzip archive', 'unpack it, or rename it to end in .csv.gz'],
  [/^255044462d/, 'a PDF document'],
  [/^53514c69746520666f726d6174/, 'an SQLite database'],
  [/^(fffe0000|0000feff)/, 'UTF-32 text', 'save it as UTF-8'],
];

function notATable(what: string, hint = SAVE_AS_CSV): TqlError {
  return new TqlError('unreadable_table', `this is ${what}, not a CSV table`, hint);
}

/** The Unicode encoding that a file's first bytes prove, if they prove one. Refuses what is not text at all. */
export function provenEncoding(sample: Buffer, refusal = notATable): string | undefined {
  const start = sample.toString('hex', 0, 16);
  const [, what, hint] = SIGNATURES.find(([signature]) => signature.test(start)) ?? [];
  if (what) throw refusal(what, hint);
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
  if (controls > 3 && controls > bytes.length / 25) throw refusal('a binary file');
  return undefined;
}

/** Downloads that fail, and some "Excel" exports, leave a web page under a table's name. */
export function refuseMarkup(text: string): void {
  if (/^\s*<(!doctype|html|\?xml|table)[\s>]/i.test(text.slice(0, 200)))
    throw notATable('a web page or an XML document');
  if (text.startsWith('version https://git-lfs')) throw notATable('a Git LFS pointer', 'run `git lfs pull` first');
}
