import { splitAuthor } from '../../tql/model/authorship.ts';

/** `2024-11-05 23:00`, in UTC. */
export function shortTime(iso: string): string {
  return iso.slice(0, 16).replace('T', ' ');
}

export function shortAuthor(author: string): string {
  return splitAuthor(author).name;
}

/** A bar as long as a value's size is of the greatest. */
export function bar(value: string | null, greatest: number, width: number): string {
  const eighths = Math.round((Math.abs(Number(value)) / (greatest || 1)) * width * 8);
  return (
    '█'.repeat(eighths >> 3) + (' ▏▎▍▌▋▊▉'[eighths & 7]?.trim() || (eighths === 0 && Number(value) !== 0 ? '▏' : ''))
  );
}

/** What follows the message of a commit that could not be read. */
export function passedOver(reason: string | undefined): string {
  return reason === undefined ? '' : ` (passed over: ${reason})`;
}
