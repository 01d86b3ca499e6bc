import type { BigIntStats } from 'node:fs';

/** Longer than a tick of the kernel's file clock, and than one of file systems that keep whole seconds. */
export const FINE_TICK_MS = 25;
const COARSE_TICK_MS = 2500;

/** What changes whenever a file is written, replaced, or has its times reset. */
export function signature(stats: BigIntStats | undefined): string | undefined {
  return stats && `${stats.size}:${stats.mtimeNs}:${stats.ctimeNs}:${stats.ino}`;
}

/**
 * A signature that may stand in for the file's content. A file written within the current tick has none, because a
 * second write in that tick could leave its signature as it was.
 */
export function trustedStamp(stats: BigIntStats, written = stats.ctimeMs): string | undefined {
  const tick =
    stats.mtimeNs % 1_000_000_000n === 0n && stats.ctimeNs % 10_000_000n === 0n ? COARSE_TICK_MS : FINE_TICK_MS;
  return Math.abs(Date.now() - Number(written)) > tick ? signature(stats) : undefined;
}
