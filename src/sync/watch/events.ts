import type { ErrorCode, TqlError } from '../../tql/errors.ts';

/** What a watcher reports. `trace` is null where an event is about no one trace. */
export type WatchEvent =
  | { event: 'ready'; trace: null; dirs: string[]; polling: boolean }
  | { event: 'committed'; trace: string; document: number; commit: string; message: string }
  | { event: 'synced'; trace: string | null; remote: string; pulled: number; pushed: number; conflicts: number }
  | { event: 'error'; trace: string | null; code: ErrorCode; message: string; hint: string };

export function errorEvent(trace: string | null, error: TqlError): WatchEvent {
  return { event: 'error', trace, ...error.toJSON() };
}
