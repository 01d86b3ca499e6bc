// What may stand beside a number.

const LOCAL_CURRENCIES = 'kr kr. zł Kč Ft lei Rs Rs. Rp RM Fr. руб руб. грн 円 元 원'.split(' ');

/** Each group of spellings is one unit. Those of several letters match in any case, and in the plural. */
const MEASURES = [
  ...'g,gram,gramme kg,kilo,kilogram mg µg,ug,mcg t,tonne ton lb,pound oz,ounce'.split(' '),
  ...'m,metre,meter km,kilometre,kilometer cm mm µm nm mi,mile yd,yard ft,foot,feet in,inch,inches'.split(' '),
  ...'m²,m2,sqm km²,km2 ft²,sqft ha,hectare acre m³,m3 l,L,litre,liter ml cl dl hl gal,gallon cc'.split(' '),
  ...'ns µs ms s,sec,second min,minute h,hr,hour d,day wk,week mo,month y,yr,year'.split(' '),
  ...'°,deg °C,℃ °F,℉ km/h,kph mph m/s kn,knot rpm bpm Hz kHz MHz GHz'.split(' '),
  ...'W kW MW GW Wh kWh MWh GWh V kV mA mAh kJ MJ cal kcal hp Pa hPa kPa bar mbar psi mmHg dB'.split(' '),
  ...'KB MB GB TB Mbps px ppm ppb ‰ bp pp pc,piece'.split(' '),
  ...'€,EUR £,GBP US$,$US,USD ₹,INR'.split(' '),
];

const UNITS = new Map(
  MEASURES.flatMap((group) => group.split(',').map((spelling, _, [first = '']) => [folded(spelling), first] as const)),
);

/** As statistics offices write them, in the order of the alphabet: `p` is provisional, and `bep` is three flags. */
const FLAG_LETTERS = /^(?=.{1,3}$)(?!bn)(?:b?c?d?e?f?i?n?p?r?s?u?z?|[EPR])$/;

/** Powers of ten. `Billion` is absent, since in German it is a thousand billion. */
const SCALES: [spellings: RegExp, power: number][] = [
  [/^([Tt]housand|Tsd\.?)$/, 3],
  [/^lakhs?$/i, 5],
  [/^([Mm]illions?|[Mm]io\.?|mln\.?)$/, 6],
  [/^crores?$/i, 7],
  [/^(billions?|[Bb]n|[Mm]rd\.?)$/, 9],
];

/** These are scales only of money: 5m is as often metres, and 5k a race. */
const SCALES_OF_MONEY = new Map(Object.entries({ k: 3, m: 6, mn: 6, b: 9 }));

let currencyCodes: Set<string> | undefined;

function folded(unit: string): string {
  return unit.length > 1 ? unit.toLowerCase() : unit;
}

function knownUnit(text: string): string | undefined {
  const bare = text.replace(/\.$/, '');
  return UNITS.get(folded(bare)) ?? (bare.length > 2 ? UNITS.get(folded(bare).replace(/s$/, '')) : undefined);
}

/** A sign such as `€` or `US$`, an ISO 4217 code, or a local abbreviation. */
export function isCurrency(text: string): boolean {
  if (/^([A-Z]{0,3}\p{Sc}|\$[A-Z]{2})$/u.test(text) || LOCAL_CURRENCIES.includes(text)) return true;
  if (!/^[A-Z]{3}$/.test(text)) return false;
  currencyCodes ??= new Set(Intl.supportedValuesOf('currency'));
  return currencyCodes.has(text);
}

/** The power of ten that a word after a number stands for. */
export function powerOf(word: string, isMoney: boolean): number | undefined {
  return (
    SCALES.find(([spellings]) => spellings.test(word))?.[1] ??
    (isMoney ? SCALES_OF_MONEY.get(word.toLowerCase()) : undefined)
  );
}

/** Whether `1,200` of a currency is surely more than a thousand: these are written so only where the comma groups. */
export function groupsByComma(prefix: string, suffix: string): boolean {
  return /^(US\$|[$£¥₩₹])$/.test(prefix) || /^[円元원]$/.test(suffix);
}

/** Whether a text may follow a number. A lone capital or a rare flag needs a space before it: `12W` is as often a seat. */
export function mayFollowNumber(text: string, isSpaced: boolean): boolean {
  if (/^[%epr]$/.test(text) || isCurrency(text)) return true;
  if (FLAG_LETTERS.test(text) && isSpaced) return true;
  return knownUnit(text) !== undefined && (isSpaced || !/^[A-Z]$/.test(text));
}

/** One name for all spellings of a unit: `hrs` and `hour` give `h`. */
export function unitName(text: string): string {
  return (
    knownUnit(text) ?? (isCurrency(text) ? text.replace(/\.$/, '') : text.toLowerCase().replace(/(?<=..)e?s?$/, ''))
  );
}

/**
 * Whether the letters beside a column's numbers are flags rather than units. All must look like flags. Since `s` and
 * `d` are also seconds and days, those need some number that has none, or a flag that is no unit.
 */
export function areFlags(texts: readonly string[], hasBareNumbers: boolean): boolean {
  return texts.every((text) => FLAG_LETTERS.test(text)) && (hasBareNumbers || !texts.every(knownUnit));
}

/** A flag that could as well be billions, a credit, a debit, seconds or, of money, pence. */
export function isDoubtfulFlag(flag: string, isMoney: boolean): boolean {
  return /^[bcds]$/.test(flag) || (flag === 'p' && isMoney);
}

export function isKnownUnit(text: string): boolean {
  return text === '%' || isCurrency(text) || knownUnit(text) !== undefined;
}

/**
 * The units in which some numbers are written, one spelling for each. A number with no unit is taken to be in that of
 * the others, except beside percentages, where 0.05 may be 5%: there it counts as a unit of its own, which is blank.
 */
export function distinctUnits(texts: readonly string[], hasBareNumbers: boolean): string[] {
  if (areFlags(texts, hasBareNumbers)) return [];
  const names = texts.map(unitName);
  const units = texts.filter((_, at) => names.indexOf(names[at] ?? '') === at);
  return hasBareNumbers && units.includes('%') ? [...units, ''] : units;
}
