import { TqlError } from '../tql/errors.ts';

export type Flag = readonly [flags: string, description: string];

export const GLOBAL_FLAGS: Flag[] = [
  ['-C <dir>', 'run as if started in this folder'],
  ['--json', 'print one JSON value'],
];

export const MESSAGE: Flag = ['-m, --message <text>', 'the commit message'];

export const DRY_RUN: Flag = ['--dry-run', 'show the result, and change nothing'];

export const ONLY_TRACES: Flag = ['--trace <trace...>', 'only these traces'];

export function wholeNumber(flag: string, text: string | undefined): number | undefined {
  if (text === undefined || /^\d{1,15}$/.test(text)) return text === undefined ? undefined : Number(text);
  throw new TqlError('usage', `${flag} takes a whole number, not "${text}"`, `write it as ${flag} 3`);
}

export function seconds(flag: string, text: string | undefined): number | undefined {
  if (text === undefined || text === '') return undefined;
  if (Number(text) >= 0.1 && Number(text) <= 604_800) return Number(text);
  throw new TqlError('usage', `${flag} takes a number of seconds, not "${text}"`, 'give one between 0.1 and 604800');
}

export const SHARE_NEW: Flag = [
  '--share-new',
  'also push the traces that are held back, such as those that the watcher made',
];
