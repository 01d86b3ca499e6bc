import { hanging, type Line, toned } from '../text/line.ts';

/** A text that is being typed, or a question that takes y or n. */
export interface Prompt {
  label: string;
  characters: string[];
  cursor: number;
  isYesOrNo: boolean;
  finish(text: string | undefined): void;
}

const MOST_LINES = 6;

/** The prompt after a key, or undefined once it is finished. */
export function typeInto(prompt: Prompt, key: string): Prompt | undefined {
  const { characters, cursor } = prompt;
  if (key === 'esc' || key === 'enter' || prompt.isYesOrNo) {
    const isAccepted = prompt.isYesOrNo ? key.toLowerCase() === 'y' : key === 'enter';
    prompt.finish(isAccepted ? characters.join('') : undefined);
    return undefined;
  }
  const moves = new Map([
    ['left', Math.max(0, cursor - 1)],
    ['right', Math.min(characters.length, cursor + 1)],
    ['home', 0],
    ['ctrl-a', 0],
    ['end', characters.length],
    ['ctrl-e', characters.length],
  ]);
  if (key === 'ctrl-u') return { ...prompt, characters: characters.slice(cursor), cursor: 0 };
  if (key === 'backspace')
    return cursor === 0 ? prompt : { ...prompt, characters: characters.toSpliced(cursor - 1, 1), cursor: cursor - 1 };
  if (!/^\P{Cc}$/u.test(key)) return { ...prompt, cursor: moves.get(key) ?? cursor };
  return { ...prompt, characters: characters.toSpliced(cursor, 0, key), cursor: cursor + 1 };
}

export function promptLines({ label, characters, cursor, isYesOrNo }: Prompt, width: number): Line[] {
  if (isYesOrNo) return hanging([' '], [toned('warn', label), toned('bold', ' y/n')], width);
  // A no-break space, so that wrapping never swallows the cursor.
  const under = characters[cursor]?.trim() || '\u00a0';
  const text = [characters.slice(0, cursor).join(''), toned('selected', under), characters.slice(cursor + 1).join('')];
  const lines = hanging([' > '], text, width);
  const row = lines.findIndex((line) => line.some((piece) => typeof piece !== 'string' && piece.tone === 'selected'));
  const first = Math.max(0, row - MOST_LINES + 1);
  return [
    [' ', toned('bold', label), toned('dim', '  enter accepts, esc cancels, ctrl-u clears')],
    ...lines.slice(first, first + MOST_LINES),
  ];
}
