import { getFormatDateInfo, isPercentFormat } from 'numfmt';
import { PERCENT_FORMAT, PERCENT_SIGN } from '../../../tql/model/provenance.ts';
import { isCurrency } from '../../../tql/values/units.ts';
import type { Archive } from './archive.ts';

/** What a cell's format says of its number. `unit` is `percent`, `%`, a currency, a word, or blank. `digits` is the width of a code. */
export type NumberFormat =
  { kind: 'number'; unit: string; digits?: number } | { kind: 'date' | 'datetime' | 'time' | 'duration' };

export const GENERAL: NumberFormat = { kind: 'number', unit: '' };

/**
 * The formats that a workbook names by number alone, as ranges, each with a pattern that says as much. Its currency
 * formats are not among them, since they show the currency of whoever opens it.
 */
const BUILT_IN: [first: number, last: number, pattern: string][] = [
  [9, 10, '0%'],
  [14, 17, 'yyyy-mm-dd'],
  [18, 21, 'h:mm'],
  [22, 22, 'yyyy-mm-dd h:mm'],
  [27, 31, 'yyyy-mm-dd'],
  [32, 35, 'h:mm'],
  [36, 36, 'yyyy-mm-dd'],
  [45, 45, 'mm:ss'],
  [46, 46, '[h]:mm'],
  [47, 47, 'mm:ss'],
  [50, 58, 'yyyy-mm-dd'],
];

/** A currency stands in a tag such as `[$€-407]`, in quotes, behind a backslash, or as it is. `_€` is only a space. */
function currencyIn(pattern: string): string {
  const literals = pattern
    .replace(/\\(.)/g, '$1')
    .matchAll(/\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|"([^"]*)"|[_*].|(\p{Sc}|[A-Z]{3})/gu);
  return (
    Array.from(literals, ([, tagged, quoted, bare]) => (tagged ?? quoted ?? bare ?? '').trim()).find(isCurrency) ?? ''
  );
}

/** A word after the digits, as in `0"K"`. After a comma, as in `0,"K"`, it goes with a scaling that is only shown. */
function wordIn(pattern: string): string {
  const [, word = ''] =
    /^[^;"]*[0#] ?"\s?(\p{L}{1,20})\.?"(;|$)/u.exec(
      pattern.replaceAll('\\ ', ' ').replace(/\\(\p{L})(?=;|$)/u, '"$1"'),
    ) ?? [];
  return word;
}

export function formatOf(pattern: string): NumberFormat {
  if (/\[(h+|m+|s+)\]/i.test(pattern)) return { kind: 'duration' };
  const { type } = getFormatDateInfo(pattern);
  if (type !== 'none') return { kind: type };
  if (/^0{3,20}$/.test(pattern)) return { kind: 'number', unit: '', digits: pattern.length };
  if (isPercentFormat(pattern)) return { kind: 'number', unit: PERCENT_FORMAT };
  return { kind: 'number', unit: /(?<!_)%/.test(pattern) ? PERCENT_SIGN : currencyIn(pattern) || wordIn(pattern) };
}

/** The format of each style, by the number that cells give. */
export async function readFormats(archive: Archive, part: string | undefined): Promise<NumberFormat[]> {
  if (part === undefined || archive.sizeOf(part) === undefined) return [];
  const patterns = new Map<number, string>();
  const ids: number[] = [];
  let section = '';
  await archive.visit(part, {
    open(name, { numFmtId, formatCode = '' }) {
      if (['numFmts', 'cellStyleXfs', 'cellXfs', 'dxfs'].includes(name)) section = name;
      else if (name === 'numFmt' && section === 'numFmts') patterns.set(Number(numFmtId), formatCode);
      else if (name === 'xf' && section === 'cellXfs') ids.push(Number(numFmtId));
    },
  });
  return ids.map((id) => {
    const pattern = patterns.get(id) ?? BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2];
    return pattern ? formatOf(pattern) : GENERAL;
  });
}
