/** A time of day: milliseconds after midnight, and minutes ahead of UTC. */
export interface Clock {
  time: number;
  offset: number | undefined;
}

const CLOCK =
  /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?\s?(?:([ap])\.?m\.?)? ?([A-Z]{3,4}|Z)? ?(?:([-+])(\d\d?):?(\d\d)?)?(?:\[[\w/+-]+\])?$/i;

/** Hours ahead of UTC. Names that several zones share, such as CST and IST, are absent. */
const ZONES = new Map(
  Object.entries({
    ...{ Z: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, JST: 9, KST: 9 },
    ...{ EST: -5, EDT: -4, MST: -7, MDT: -6, PST: -8, PDT: -7 },
  }),
);

/** Milliseconds after midnight, if a clock can show the time. */
export function timeOfDay(hour: number, minute: number, second: number): number | undefined {
  if (hour > 24 || minute > 59 || second >= 61 || (hour === 24 && minute + second > 0)) return undefined;
  return (hour * 60 + minute) * 60_000 + Math.round(second * 1e6) / 1000;
}

/** Digits past the microsecond are cut, since rounding would put 23:59:59.9999999 on the next day. */
export function readClock(text: string): Clock | undefined {
  const [whole, hour, minute, second = 0, fraction = 0, half, name, sign, hours, minutes = 0] =
    CLOCK.exec(text.trim()) ?? [];
  const named = ZONES.get(name?.toUpperCase() ?? '');
  if (!whole || (name && named === undefined)) return undefined;
  const hour24 = half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hour);
  const time = timeOfDay(hour24, Number(minute), Number(`${second}.${String(fraction).slice(0, 6)}`));
  const ahead = sign ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) || 0 : undefined;
  return time === undefined ? undefined : { time, offset: ahead ?? (named && named * 60) };
}

/** `09:30:00`, with milliseconds and microseconds if there are any. */
export function isoClock(time: number): string {
  const micro = String(Math.round((time % 1) * 1000)).padStart(3, '0');
  return (new Date(time).toISOString().slice(-13, -1) + micro).replace(/(\.000)?000$/, '');
}
