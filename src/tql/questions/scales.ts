export interface Scale {
  word: string;
  factor: string;
  /** How a column's name abbreviates it, as its last word or after a currency. */
  short: RegExp;
}

export const SCALES: Scale[] = [
  { word: 'thousands', factor: '1000', short: /^(k|000s?|ths|tsd)$/ },
  { word: 'millions', factor: '1000000', short: /^(m|mm|mn|mil|mio|mln)$/ },
  { word: 'billions', factor: '1000000000', short: /^(bn|bln|mrd)$/ },
  { word: 'trillions', factor: '1000000000000', short: /^(tn|trn)$/ },
  { word: 'cents', factor: '0.01', short: /^(cents|pence)$/ },
];

/** The scale that a sentence spells out, as in "scaled in thousands". "Per thousand" and "not in cents" are none. */
export function scaleInText(text: string): Scale | undefined {
  const plain = text.toLowerCase().replace(/\b(per|not( in)?) (\S+ )?(thousand|[mb]illion|trillion|cent)s?\b/g, '');
  return SCALES.find(({ word }) => new RegExp(word === 'cents' ? '\\bcents\\b' : `\\b${word}?\\b`).test(plain));
}
