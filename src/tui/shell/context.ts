import { createContext, useContext } from 'react';
import type { Workspace } from '../../store/operations/workspace.ts';
import type { Connection } from '../../sync/operations/remotes.ts';
import type { Line, Palette } from '../text/line.ts';
import type { Route } from './routes.ts';

/** What the shell offers a screen. */
export interface Shell {
  workspace: Workspace;
  connection: Connection;
  palette: Palette;
  width: number;
  /** The lines that a screen's body can use. */
  height: number;
  /** Goes up whenever anything is committed, here or elsewhere. */
  revision: number;
  /** The status line, or the prompt that has taken its place. */
  status: Line[];
  isPrompting: boolean;
  open(route: Route): void;
  back(): void;
  quit(): void;
  say(text: string): void;
  /** Runs an operation, and shows its message or its error. Resolves to whether it succeeded. */
  attempt(work: () => Promise<string | undefined>): Promise<boolean>;
  prompt(label: string, text?: string): Promise<string | undefined>;
  confirm(question: string): Promise<boolean>;
  setKeyHandler(handler: (key: string) => void): void;
}

export const ShellContext = createContext<Shell | undefined>(undefined);

/** Screens below the top one stay mounted, so that going back finds them as they were. */
export const ActiveContext = createContext(true);

export function useShell(): Shell {
  const shell = useContext(ShellContext);
  if (!shell) throw new Error('a screen was rendered outside the shell');
  return shell;
}
