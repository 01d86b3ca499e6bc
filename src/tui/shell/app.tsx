import { useApp, useInput } from 'ink';
import { type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import { toTqlError } from '../../store/operations/failure.ts';
import type { Workspace } from '../../store/operations/workspace.ts';
import type { Connection } from '../../sync/operations/remotes.ts';
import { hanging, type Palette, toned } from '../text/line.ts';
import { Boundary } from './boundary.tsx';
import { ActiveContext, type Shell, ShellContext } from './context.ts';
import { useDrawing } from './drawing.ts';
import { keyNames } from './keys.ts';
import { type Prompt, promptLines, typeInto } from './prompt.ts';
import type { Route } from './routes.ts';

export interface AppProps {
  workspace: Workspace;
  connection: Connection;
  palette: Palette;
  /** The screens to begin with, the top one last. */
  routes: Route[];
  screenOf(route: Route): ReactElement;
}

const PROGRESS_MS = 100;
/** The title, the status line, the footer, and a last row: ink repaints the whole screen if it is full. */
const CHROME = 4;

/** Hands keys over one at a time, each to the screen as the one before has left it. */
function useKeyQueue(handle: (key: string) => void, isPaused: () => boolean, interrupt: () => void): void {
  const queue = useRef<string[]>([]);
  const latest = useRef({ handle, isPaused });
  latest.current = { handle, isPaused };
  const timer = useRef<NodeJS.Timeout>(undefined);
  const drain = (): void => {
    timer.current = undefined;
    if (queue.current.length === 0) return;
    if (!latest.current.isPaused()) latest.current.handle(queue.current.shift() ?? '');
    timer.current = setTimeout(drain, 2);
  };
  useEffect(() => () => clearTimeout(timer.current), []);
  useInput((input, key) => {
    const names = keyNames(input, key);
    if (names.includes('ctrl-c')) interrupt();
    queue.current.push(...names);
    timer.current ??= setTimeout(drain);
  });
}

/** The shell around the screens: their stack, the status line, prompts and the keyboard. */
export function App({ workspace: given, connection, palette, routes, screenOf }: AppProps): ReactElement {
  const { exit } = useApp();
  const { width, rows, revision, isDue, redraw } = useDrawing(given);
  const [stack, setStack] = useState(routes.map((route, id) => ({ screen: screenOf(route), id })));
  const [message, setMessage] = useState('');
  const [prompt, showPrompt] = useState<Prompt>();
  const live = useRef({
    prompt,
    isBusy: false,
    nextId: routes.length,
    progressAt: 0,
    progress: '',
    warning: '',
    onKey: (_: string): void => {},
  }).current;
  const setPrompt = (next: Prompt | undefined): void => {
    live.prompt = next;
    showPrompt(next);
  };
  const workspace = useMemo(
    () =>
      given.with({
        onNotice: ({ level, message }) => {
          if (level === 'warning' || !live.warning) live.warning = message;
        },
        onProgress: ({ task, done, total }) => {
          if (Date.now() - live.progressAt < PROGRESS_MS) return;
          live.progressAt = Date.now();
          const text = `${task}… ${total ? `${Math.floor((100 * done) / total)}%` : done || ''}`;
          const last = live.progress;
          live.progress = text;
          if (live.isBusy) return setMessage(text);
          // Work that a screen does by itself ends with no message, so it neither hides one nor stays behind.
          setMessage((shown) => (shown === '' || shown === last ? text : shown));
          setTimeout(() => setMessage((shown) => (shown === text ? '' : shown)), 5 * PROGRESS_MS).unref();
        },
      }),
    [given, live],
  );

  useKeyQueue(
    (key) => {
      setMessage('');
      if (live.prompt) setPrompt(typeInto(live.prompt, key));
      else live.onKey(key);
      if (!live.prompt) redraw();
    },
    () => isDue() || (live.isBusy && !live.prompt),
    exit,
  );
  const ask = (label: string, text: string, isYesOrNo: boolean): Promise<string | undefined> =>
    new Promise((finish) => setPrompt({ label, characters: [...text], cursor: [...text].length, isYesOrNo, finish }));

  const shell: Shell = {
    ...{ workspace, connection, palette, width, revision },
    height: rows - CHROME,
    status: prompt
      ? promptLines(prompt, width)
      : hanging([' '], [toned(message.startsWith('error') ? 'bad' : 'good', message)], width).slice(0, 4),
    isPrompting: prompt !== undefined,
    open: (route) => setStack((below) => [...below, { screen: screenOf(route), id: live.nextId++ }]),
    back: () => setStack((below) => (below.length > 1 ? below.slice(0, -1) : below)),
    quit: exit,
    say: setMessage,
    prompt: (label, text = '') => ask(label, text, false),
    confirm: async (question) => (await ask(question, '', true)) !== undefined,
    setKeyHandler: (handler) => {
      live.onKey = handler;
    },
    attempt: async (work) => {
      Object.assign(live, { isBusy: true, warning: '' });
      try {
        setMessage([await work(), live.warning].filter(Boolean).join('; '));
        return true;
      } catch (error) {
        const { message, hint } = toTqlError(error);
        setMessage(`error: ${message.replace(/\s*\n\s*/g, ' ')}; ${hint}`);
        return false;
      } finally {
        redraw(true);
        live.isBusy = false;
      }
    },
  };
  return (
    <ShellContext value={shell}>
      {stack.map(({ screen, id }, index) => (
        <ActiveContext key={id} value={index === stack.length - 1}>
          <Boundary width={width}>{screen}</Boundary>
        </ActiveContext>
      ))}
    </ShellContext>
  );
}
