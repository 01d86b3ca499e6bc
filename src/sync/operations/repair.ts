import fs from 'node:fs';
import { temporaryPath } from '../../store/disk/files.ts';
import { toTqlError } from '../../store/disk/system-errors.ts';
import { forgetRemoteRefs } from '../../store/edit/tracking.ts';
import { hashObject, isOid } from '../../store/git/object.ts';
import type { PackReader } from '../../store/git/pack-reader.ts';
import { trackingRef } from '../../store/git/ref-names.ts';
import { repack } from '../../store/operations/gc.ts';
import { repairLocally } from '../../store/operations/repair.ts';
import { type VerifyResult, verify } from '../../store/operations/verify.ts';
import { initWorkspace } from '../../store/operations/workspace.ts';
import type { Remote } from '../../store/settings.ts';
import type { Workspace } from '../../store/workspace.ts';
import { connect } from '../remote/connect.ts';
import { remoteRefs } from '../remote/remote-refs.ts';
import type { Connection } from '../transport/transport.ts';

/** Downloads into a scratch store, since git would otherwise take the damaged objects for present. */
async function repairFrom(
  workspace: Workspace,
  remote: Remote,
  connection: Connection,
  report: VerifyResult,
): Promise<VerifyResult> {
  const scratch = await initWorkspace({
    dir: temporaryPath(workspace.gitdir),
    onProgress: workspace.options.onProgress,
  });
  try {
    const transport = await connect(scratch, remote, connection);
    const offered = remoteRefs(await transport.list());
    const fetchable = new Set(offered.map(({ ref }) => trackingRef(remote.name, ref)));
    forgetRemoteRefs(
      workspace,
      remote.name,
      (tracking) => fetchable.has(tracking) && report.damage.some(({ object }) => object === tracking),
    );
    if (offered.length > 0) await transport.download(new Map(offered.map(({ ref, oid }) => [ref, oid])), []);
    // A restored tree or commit can reveal more damage below it.
    for (;;) {
      const current = await verify(workspace);
      const found = current.damage
        .map(({ object }) => object)
        .filter((oid) => isOid(oid) && !workspace.objects.isIntact(oid) && scratch.objects.isIntact(oid));
      if (found.length === 0) return current;
      for (const oid of found) workspace.objects.writeLoose(oid, scratch.objects.read(oid));
    }
  } finally {
    fs.rmSync(scratch.root, { recursive: true });
  }
}

function holdsDamage(pack: PackReader): boolean {
  try {
    return [...pack.oids()].some(
      (oid) => hashObject(pack.read(oid) ?? { type: 'blob', body: Buffer.alloc(0) }) !== oid,
    );
  } catch {
    return true;
  }
}

/**
 * Verifies the store, and restores damaged objects from the working files or a remote where it can.
 *
 * @example
 * const { repaired, damage } = await repair(workspace);
 */
export async function repair(
  workspace: Workspace,
  connection: Connection = {},
): Promise<VerifyResult & { repaired: string[] }> {
  const before = await verify(workspace);
  if (before.damage.length === 0) return { ...before, repaired: [] };
  await repairLocally(workspace, before.damage);
  let report = await verify(workspace);
  for (const remote of workspace.settings.remotes) {
    try {
      if (report.damage.length > 0) report = await repairFrom(workspace, remote, connection, report);
    } catch (error) {
      workspace.notify('warning', undefined, `${remote.name} cannot help: ${toTqlError(error).message}`);
    }
  }
  // Stock git looks in packs first, so a pack with a bad copy must go once nothing depends on it.
  if (report.damage.length === 0 && workspace.objects.packs().some(holdsDamage))
    await repack(workspace, holdsDamage, true);
  const left = new Set(report.damage.map(({ object }) => object));
  return { ...report, repaired: before.damage.map(({ object }) => object).filter((object) => !left.has(object)) };
}
