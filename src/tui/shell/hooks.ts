import { useContext, useEffect, useRef, useState } from 'react';
import { TraceView } from '../../store/operations/browse.ts';
import { toTqlError } from '../../store/operations/failure.ts';
import type { Line } from '../text/line.ts';
import { ActiveContext, useShell } from './context.ts';
import { type Binding, clamp, listBindings } from './keys.ts';

/**
 * A value that is worked out after the screen is drawn, so that a key press never waits for it. Until it is ready for
 * the current `key`, the last one stands in if `keepsLast`.
 */
export function useLoaded<T>(
  key: string,
  load: (isWanted: () => boolean) => T | Promise<T>,
  { delay = 0, keepsLast = false } = {},
): T | undefined {
  const { say } = useShell();
  const isActive = useContext(ActiveContext);
  const [loaded, setLoaded] = useState<{ key: string; value: T }>();
  const latest = useRef({ load, say });
  latest.current = { load, say };
  const isDue = isActive && loaded?.key !== key;
  useEffect(() => {
    if (!isDue) return undefined;
    let isWanted = true;
    const timer = setTimeout(async () => {
      try {
        const value = await latest.current.load(() => isWanted);
        if (isWanted) setLoaded({ key, value });
      } catch (error) {
        latest.current.say(`error: ${toTqlError(error).message}`);
      }
    }, delay);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [key, delay, isDue]);
  return loaded?.key === key || keepsLast ? loaded?.value : undefined;
}

/** A value that is computed during the render, and again only when `key` changes. */
export function useKeyed<T>(key: string, compute: () => T): T {
  const kept = useRef<{ key: string; value: T }>(undefined);
  if (kept.current?.key !== key) kept.current = { key, value: compute() };
  return kept.current.value;
}

export function useTrace(name: string): TraceView {
  const { workspace, revision } = useShell();
  return useKeyed(`${name} ${revision}`, () => new TraceView(workspace, name));
}

/** The first visible item of a list, which moves only as far as it must to keep the cursor in view. */
export function useScroll(cursor: number, length: number, visible: number): number {
  const top = useRef(0);
  top.current = clamp(clamp(top.current, cursor - visible + 1, cursor), 0, Math.max(0, length - visible));
  return top.current;
}

/** What fits of a text that has no cursor, set in by a space, and the keys that scroll it. */
export function usePager(lines: readonly Line[]): { body: Line[]; scrolling: Binding[] } {
  const { height } = useShell();
  const [wanted, setTop] = useState(0);
  const tops = Math.max(1, lines.length - height + 1);
  const top = clamp(wanted, 0, tops - 1);
  return {
    body: lines.slice(top, top + height).map((line) => [' ', ...line]),
    scrolling: listBindings(top, tops, height, setTop),
  };
}
