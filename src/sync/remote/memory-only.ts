import { TqlError } from '../../tql/errors.ts';
import { count } from '../../tql/wording.ts';
import type { Link } from './link.ts';
import { hasMark, leaveMarks, MEMORY_ONLY, removeMark, TABLES } from './marks.ts';

function reasonToSendNoRows(link: Link): string | undefined {
  if (hasMark(link, MEMORY_ONLY)) return 'is marked as memory only';
  // The first release left no mark, so such a remote shows only by what it holds.
  const isForTables = hasMark(link, TABLES) || link.traces.length + link.purged.size > 0 || link.remote.warned;
  const { publisher } = link.workspace.settings;
  return !isForTables && link.digests.some(({ id }) => id !== publisher)
    ? 'holds nothing but published notes'
    : undefined;
}

/**
 * Makes a remote memory only here if it shows itself to be. The reverse is never learned, since tables may have been
 * committed here on the promise that they would not leave.
 */
export async function learnMemoryOnly(link: Link): Promise<void> {
  const { name, memoryOnly } = link.remote;
  const reason = memoryOnly ? undefined : reasonToSendNoRows(link);
  if (!reason) return;
  await link.remember({ memoryOnly: true, announced: true });
  const message = `${name} ${reason}, so it is sent no table; \`tqlstore remote set ${name} --tables\` changes that`;
  link.workspace.notify('warning', undefined, message);
}

/** Has a remote that is being sent a digest say what it is for, so that a clone need not guess. */
export async function announcePurpose(link: Link): Promise<void> {
  const { name, memoryOnly, announced } = link.remote;
  const warn = (message: string): void => link.workspace.notify('warning', undefined, message);
  const holdsTables = link.traces.length > 0;
  if (!memoryOnly) {
    // Without this mark a clone asks before it sends rows, so a refusal does no harm.
    if (holdsTables || hasMark(link, TABLES)) return;
    await leaveMarks(link, [TABLES]);
    const message = `a push or sync would send tables to ${name}; \`tqlstore remote set ${name} --memory-only\` keeps it for meanings alone`;
    return link.workspace.notify('info', undefined, message);
  }
  if (announced) return;
  if (holdsTables && !hasMark(link, MEMORY_ONLY)) {
    // One workspace's caution must not stop a team that shares tables there.
    warn(
      `${name} holds tables, so only this workspace sends it none; \`tqlstore remote set ${name} --memory-only\` stops everyone`,
    );
  } else {
    const reason = await leaveMarks(link, [MEMORY_ONLY]);
    if (reason !== undefined) return warn(`${name} refused the mark that tells its clones to send no table: ${reason}`);
  }
  await link.remember({ announced: true });
}

/** Changes what a remote is for, as a person has asked. */
export async function setPurpose(link: Link, memoryOnly: boolean): Promise<void> {
  const { name } = link.remote;
  const reason = memoryOnly
    ? await leaveMarks(link, [MEMORY_ONLY])
    : ((await leaveMarks(link, [TABLES])) ?? (await removeMark(link, MEMORY_ONLY)));
  if (reason !== undefined) {
    const hint =
      'ask its owner to allow branches under tql-marks/ to be made and deleted, and to make none the default';
    throw new TqlError('push_rejected', `${name} refused to change its mark: ${reason}`, hint);
  }
  await link.remember({ memoryOnly, announced: true });
  const tables = new Set(link.traces.map(({ id }) => id)).size;
  if (memoryOnly && tables > 0)
    link.workspace.notify(
      'warning',
      undefined,
      `${name} still holds ${count(tables, 'table')}; \`tqlstore purge\` removes one`,
    );
}
