import fc from 'fast-check';

// Values as `Intl` spells them, so that the writer of these tests shares nothing with the reader.

const LOCALES = [
  ...'en-US en-GB en-IN en-CA en-AU en-ZA de-DE de-AT de-CH fr-FR fr-CH fr-CA es-ES es-MX it-IT pt-BR pt-PT'.split(' '),
  ...'nl-NL sv-SE da-DK nb-NO fi-FI pl-PL cs-CZ sk-SK hu-HU ro-RO tr-TR ru-RU uk-UA el-GR id-ID'.split(' '),
  ...'ja-JP zh-CN ko-KR hr-HR bg-BG vi-VN he-IL'.split(' '),
];

const NUMBER_STYLES = [
  {},
  { useGrouping: false },
  { signDisplay: 'exceptZero' },
  { style: 'unit', unit: 'kilogram' },
  ...['EUR', 'USD', 'CHF', 'SEK'].flatMap((currency) => [
    { style: 'currency', currency },
    { style: 'currency', currency, currencySign: 'accounting' },
    { style: 'currency', currency, currencyDisplay: 'code' },
  ]),
];

const DATE_STYLES = [
  ...['short', 'medium', 'long', 'full'].map((dateStyle) => ({ dateStyle })),
  { dateStyle: 'short', timeStyle: 'short' },
  { dateStyle: 'medium', timeStyle: 'medium' },
  { year: 'numeric', month: '2-digit', day: '2-digit' },
  { year: '2-digit', month: 'short', day: 'numeric' },
];

const DAY = 86_400_000;

/**
 * Up to eight rows, each with an amount and a time, and how one locale writes both. Dollars have at most two places,
 * since `$1,250` is read as over a thousand even where a Turkish writer meant a fraction.
 */
export const localTables = fc
  .record({
    locale: fc.constantFrom(...LOCALES),
    numberStyle: fc.constantFrom(...NUMBER_STYLES),
    dateStyle: fc.constantFrom(...DATE_STYLES),
    places: fc.integer({ min: 0, max: 3 }),
    largest: fc.constantFrom(900, 900_000, 900_000_000),
    rows: fc.array(fc.tuple(fc.noBias(fc.integer({ min: -1e9, max: 1e9 })), fc.noBias(fc.nat(80 * 365))), {
      minLength: 1,
      maxLength: 8,
    }),
  })
  .filter(({ numberStyle, places }) => numberStyle.currency !== 'USD' || places < 3)
  .map(({ locale, numberStyle, dateStyle, places, largest, rows }) => {
    const digits = { minimumFractionDigits: places, maximumFractionDigits: places };
    const numbers = new Intl.NumberFormat(locale, { ...numberStyle, ...digits });
    const dates = new Intl.DateTimeFormat(locale, { ...dateStyle, timeZone: 'UTC' });
    return rows.map(([whole, day]) => {
      const amount = (whole % largest) / 10 ** places || 0;
      const time = Date.UTC(1950, 0, 1, day % 24, day % 60) + day * DAY;
      return {
        amount,
        day: new Date(time).toISOString().slice(0, 10),
        cells: [numbers.format(amount), dates.format(time)],
      };
    });
  });
