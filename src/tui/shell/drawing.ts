import { useStdout } from 'ink';
import { useCallback, useEffect, useLayoutEffect, useRef, useState } from 'react';
import { lastActivity, type Workspace } from '../../store/operations/workspace.ts';

const REFRESH_MS = 400;

export interface Drawing {
  width: number;
  rows: number;
  /** Goes up whenever anything is committed, here or elsewhere. */
  revision: number;
  /** React draws when it sees fit. From `redraw` until it has, the screen's key handler is that of an earlier state. */
  isDue(): boolean;
  /** Draws again and, if `isStale`, has the screens read the store again. */
  redraw(isStale?: boolean): void;
}

/** Draws again when asked to, when the terminal is resized, and when another process commits. */
export function useDrawing(workspace: Workspace): Drawing {
  const { stdout } = useStdout();
  // Each new object makes React draw, whether or not the revision in it has changed.
  const [{ revision }, setFrame] = useState({ revision: 0 });
  const due = useRef(false);
  const redraw = useCallback((isStale = false): void => {
    due.current = true;
    setFrame((frame) => ({ revision: frame.revision + Number(isStale) }));
  }, []);
  useLayoutEffect(() => {
    due.current = false;
  });

  useEffect(() => {
    const onResize = (): void => redraw();
    stdout.on('resize', onResize);
    return () => void stdout.off('resize', onResize);
  }, [stdout, redraw]);

  useEffect(() => {
    let seen = lastActivity(workspace);
    const timer = setInterval(() => {
      const now = lastActivity(workspace);
      if (now !== seen) redraw(true);
      seen = now;
    }, REFRESH_MS);
    return () => clearInterval(timer);
  }, [workspace, redraw]);

  const width = Math.max(20, stdout.columns || 80);
  const rows = Math.max(10, stdout.rows || 24);
  return { width, rows, revision, isDue: () => due.current, redraw };
}
