/** A time of day: milliseconds after midnight, and minutes ahead of UTC. */
export interface Clock {
  time: number;
  offset: number | undefined;
}

const CLOCK =
  /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?\s?(?:([ap])\.?m\.?)? ?(Z|UTC|GMT)? ?(?:([-+])(\d\d?):?(\d\d)?)?$/i;

/** Milliseconds after midnight, if a clock can show the time. */
export function timeOfDay(hour: number, minute: number, second: number): number | undefined {
  if (hour > 24 || minute > 59 || second >= 61 || (hour === 24 && minute + second > 0)) return undefined;
  return Math.round((hour * 3600 + minute * 60 + second) * 1000);
}

export function readClock(text: string): Clock | undefined {
  const [whole, hour, minute, second = 0, fraction = 0, half, utc, sign, hours, minutes = 0] =
    CLOCK.exec(text.trim()) ?? [];
  if (!whole) return undefined;
  const hour24 = half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hour);
  const time = timeOfDay(hour24, Number(minute), Number(`${second}.${fraction}`));
  const ahead = sign ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) || 0 : undefined;
  return time === undefined ? undefined : { time, offset: ahead ?? (utc ? 0 : undefined) };
}

/** `09:30:00`, with milliseconds if there are any. */
export function isoClock(time: number): string {
  return new Date(time).toISOString().slice(-13, -1).replace('.000', '');
}
