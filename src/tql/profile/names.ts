import { words } from '../wording.ts';

// What a column's name suggests about time. It only ever supports what the values already allow.

const DAY = 'date|dt|datum|fecha|dato|day|timestamp|datetime';
const DATE = `${DAY}|dob|born|birthday|created|updated|modified`;
const LOOSE = 'time|ts|epoch|unix|start|end|due|when|at|on|tag|jour|dag|data|dia|日付|日期|дата';
const MONTH = 'month|period|ym|yyyymm|monat|mois|mes|mese|maand';
const CLOCK = 'time|hour|clock|zeit|uhrzeit|heure|hora|ora|tijd|tid|時刻|时间|время';

const ZONES_IN_NAMES = {
  UTC: 'utc|gmt',
  'Europe/Paris': 'cet|cest',
  'America/New_York': 'edt',
  'America/Denver': 'mst|mdt',
  'America/Los_Angeles': 'pst|pdt',
  'Asia/Tokyo': 'jst',
};

const anyOf = (list: string): RegExp => new RegExp(`(^| )(${list})( |$)`);
const SAYS_DATE = new RegExp(`^(${DATE})( |$)|(^| )(${DATE}|(?<= )(at|on))$|(?<!up|candi|vali|man)date$|datum$`);
const HINTS_AT_DATE = anyOf(`${DATE}|${LOOSE}`);
const SAYS_MONTH = anyOf(MONTH);
const WORD_FOR_TIME = new RegExp(`^(${DAY}|${CLOCK}|tag|jour|dag|data|dia|日付|日期|дата|of|local|utc)$`);

/** A name that is enough to suspect numbers of any likely size. `Steps per day` and `Sales to date` are none. */
export function saysDate(name: string): boolean {
  return SAYS_DATE.test(words(name)) && !/(^| )(per|to|a|each) (day|date)/.test(words(name));
}

/** A name that is enough beside values that could hardly be anything but dates. */
export function hintsAtDate(name: string): boolean {
  return saysDate(name) || HINTS_AT_DATE.test(words(name));
}

export function saysMonth(name: string): boolean {
  return SAYS_MONTH.test(words(name));
}

export function saysDuration(name: string): boolean {
  return anyOf('duration|elapsed|length|runtime|lap|pace|split|spent|wait|dauer|durée').test(words(name));
}

/** The zone that a name gives. People write CET all year round, so it stands for a city's clocks. `est` is as often an estimate. */
export function zoneInName(name: string): string | undefined {
  const zones = Object.entries(ZONES_IN_NAMES).filter(([, spellings]) => anyOf(spellings).test(words(name)));
  return /(utc|gmt) ?[-+−] ?\d/i.test(name) ? undefined : zones[0]?.[0];
}

/** Dates that may lie a lifetime back. */
export function saysLongAgo(name: string): boolean {
  return /(^| )(dob|born|died|death|founded|built|established)( |$)|birth|geburt|naissance|nacimiento/.test(
    words(name),
  );
}

/** What a date or a time is of: `start` for both `Start date` and `start_time`, and blank for `Time`. */
export function eventOf(name: string): string {
  const kept = words(name)
    .split(' ')
    .filter((word) => !WORD_FOR_TIME.test(word));
  return kept.join('').replace(/(date|time|datum|zeit)$/, '');
}
