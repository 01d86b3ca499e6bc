import { Box, Text } from 'ink';
import { type ReactElement, useContext, useLayoutEffect, useState } from 'react';
import { grid } from '../text/grid.ts';
import { clip, fit, highlight, type Line, lineWidth, paint, toned } from '../text/line.ts';
import { ActiveContext, useShell } from './context.ts';
import type { Binding } from './keys.ts';
import { remoteBindings } from './remote.ts';

interface FrameProps {
  title: string;
  /** Shown at the right of the title. */
  note?: string;
  body: readonly Line[];
  bindings: readonly Binding[];
  /** Asked before the screen is left. */
  mayLeave?: () => Promise<boolean>;
  /** Whether there is no screen to go back to. */
  isRoot?: boolean;
}

function nameOf({ keys, shown }: Binding): string {
  return shown ?? keys[0] ?? '';
}

function footer(bindings: readonly Binding[], width: number): Line {
  const entry = (binding: Binding): Line => [' ', toned('bold', nameOf(binding)), toned('dim', ` ${binding.hint} `)];
  const hinted = bindings.filter(({ hint }) => hint);
  // Help and quit come last, and are the last to be dropped.
  const own = hinted.slice(0, -2);
  const always = hinted.slice(-2);
  while (own.length > 0 && lineWidth([...own, ...always].flatMap(entry)) > width) own.pop();
  return [...own, ...always].flatMap(entry);
}

/** The title, body, status line and footer that every screen has, and the keys that work on all of them. */
export function Frame({ title, note = '', body, bindings, mayLeave, isRoot }: FrameProps): ReactElement | null {
  const shell = useShell();
  const isActive = useContext(ActiveContext);
  const [showsHelp, setShowsHelp] = useState(false);
  const { width, height, status, palette } = shell;
  const leaving = (leave: () => void) => async (): Promise<void> => {
    if ((await mayLeave?.()) ?? true) leave();
  };
  const all: Binding[] = [
    ...bindings,
    ...(isRoot ? [] : [{ keys: ['esc'], help: 'go back', hint: 'back', run: leaving(shell.back) }]),
    ...remoteBindings(shell),
    { keys: ['?'], help: 'show these keys', hint: 'help', run: () => setShowsHelp(true) },
    { keys: ['q'], help: 'quit', hint: 'quit', run: leaving(shell.quit) },
  ];
  useLayoutEffect(() => {
    if (!isActive) return;
    shell.setKeyHandler((key) => {
      if (showsHelp) setShowsHelp(false);
      if (!showsHelp || key === 'q') all.find(({ keys }) => keys.includes(key))?.run(key);
    });
  });
  if (!isActive) return null;

  const help = grid(
    all.map((binding) => [toned('bold', nameOf(binding)), binding.help]),
    { width, indent: '  ' },
  );
  const shown = showsHelp ? help : body;
  const right = ` ${showsHelp ? 'Keys: press any to close' : note} `;
  const lines: Line[] = [
    highlight([...fit([` ${title}`], width - lineWidth([right])), right]),
    ...Array.from({ length: height + 1 - status.length }, (_, row) => shown[row] ?? []),
    ...status,
    shell.isPrompting ? [] : footer(all, width),
  ];
  return (
    <Box width={width}>
      <Text>{lines.map((line) => paint(clip(line, width), palette) || ' ').join('\n')}</Text>
    </Box>
  );
}
