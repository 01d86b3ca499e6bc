import type { Key } from 'ink';

/** What some keys do on a screen. The footer shows those with a `hint`, and the help all of them. */
export interface Binding {
  keys: readonly string[];
  /** How the keys are written, if not as the first of them. */
  shown?: string;
  help: string;
  hint?: string;
  run(key: string): unknown;
}

const NAMED: [keyof Key, string][] = [
  ['upArrow', 'up'],
  ['downArrow', 'down'],
  ['leftArrow', 'left'],
  ['rightArrow', 'right'],
  ['pageUp', 'pageup'],
  ['pageDown', 'pagedown'],
  ['home', 'home'],
  ['end', 'end'],
  ['return', 'enter'],
  ['escape', 'esc'],
  ['tab', 'tab'],
  ['backspace', 'backspace'],
  ['delete', 'backspace'],
];

const CONTROLS: Record<string, string> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  '\x7f': 'backspace',
  '\x03': 'ctrl-c',
  '\x15': 'ctrl-u',
};

/** The keys in one piece of input, which holds several when text is pasted or typed fast. */
export function keyNames(input: string, key: Key): string[] {
  const named = NAMED.find(([flag]) => key[flag])?.[1];
  if (named) return [named === 'tab' && key.shift ? 'shift-tab' : named];
  if (key.ctrl) return [`ctrl-${input}`];
  // An escape that is followed at once by another key arrives as one key with `meta`.
  return [...(key.meta ? ['esc'] : []), ...[...input].map((character) => CONTROLS[character] ?? character)];
}

export function clamp(value: number, least: number, greatest: number): number {
  return Math.max(least, Math.min(value, greatest));
}

/** The digits that choose among the first nine of some items. */
export function digitKeys(items: readonly unknown[]): Pick<Binding, 'keys' | 'shown'> {
  const keys = items.slice(0, 9).map((_, index) => String(index + 1));
  return { keys, shown: keys.join(' ') };
}

/** Arrow and vi keys over a list. */
export function listBindings(
  position: number,
  length: number,
  page: number,
  moveTo: (position: number) => void,
): Binding[] {
  const to = (target: number): void => moveTo(clamp(target, 0, length - 1));
  const backwards = ['up', 'k', 'pageup', 'ctrl-b', 'home', 'g'];
  const by = (distance: number) => (key: string) => to(position + (backwards.includes(key) ? -distance : distance));
  return [
    { keys: ['up', 'k', 'down', 'j'], shown: '↑↓ j k', help: 'move', run: by(1) },
    { keys: ['pageup', 'ctrl-b', 'pagedown', 'ctrl-f'], shown: 'PgUp PgDn', help: 'move by a page', run: by(page) },
    { keys: ['home', 'g', 'end', 'G'], shown: 'g G', help: 'first, last', run: by(length) },
  ];
}
