export interface Scale {
  word: string;
  factor: string;
  /** How a column's name abbreviates it, as its last word or after a currency. */
  short: RegExp;
  /** How a sentence gives it, in small letters. */
  spelled: RegExp;
}

export const SCALES: Scale[] = [
  {
    word: 'thousands',
    factor: '1000',
    short: /^(k|000s?|1000s|ths|tsd|kt)$/,
    spelled:
      /\b(thousands?|tausend|milliers|migliaia|milhares|duizend|en miles|(in|x) ?1[ ,.]?000(?![ ,.]?\d))\b|[('’]000s?\b/,
  },
  {
    word: 'millions',
    factor: '1000000',
    short: /^(m|mm|mn|mil|mio|mln|mt)$/,
    spelled: /\b(millions?|millionen|millones|milioni|miljoen|mio)\b/,
  },
  { word: 'billions', factor: '1000000000', short: /^(bn|bln|mrd)$/, spelled: /\b(billions?|milliard(s|en)?|mrd)\b/ },
  { word: 'trillions', factor: '1000000000000', short: /^(tn|trn)$/, spelled: /\btrillions?\b/ },
  { word: 'cents', factor: '0.01', short: /^(cents|pence)$/, spelled: /\b(cents|pence)\b/ },
];

const NO_SCALE = /\b(per|je|pro|pour|por|not( in)?) (\S+ )?(thousand|tausend|[mb]illion|trillion|cent)\w*/g;

/** The scale that a sentence spells out, as in "scaled in thousands". "Per thousand" and "not in cents" are none. */
export function scaleInText(text: string): Scale | undefined {
  const plain = text.toLowerCase().replace(NO_SCALE, '');
  return SCALES.find(({ spelled }) => spelled.test(plain));
}

/** Whether a definition says that the values have no scale, as "in whole dollars" and "not in thousands" do. */
export function deniesScale(text: string): boolean {
  return /\b(in (whole|full|single|plain)|unscaled|not scaled|not( in)? (thousand|[mb]illion|cent)s)\b/i.test(text);
}
