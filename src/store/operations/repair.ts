import fs from 'node:fs';
import { TqlError, unlessRefused } from '../../tql/errors.ts';
import { emptyNotes } from '../../tql/model/facets.ts';
import { completeDocument } from '../../tql/text/read.ts';
import { type Drafting, tableTarget } from '../edit/next-snapshot.ts';
import { mendTrace } from '../edit/upkeep.ts';
import { readSnapshot, Snapshot, writeSnapshot } from '../history/snapshot.ts';
import { buildFromFile } from '../table/from-file.ts';
import { buildFromFacet } from '../table/from-plan.ts';
import { filePath, isConversation } from '../working/paths.ts';
import { writtenStates } from '../working/state.ts';
import { QUIETLY, readTqlFile } from '../working/text-file.ts';
import type { Workspace } from '../workspace.ts';
import type { Damage } from './verify.ts';

/** Stores what the working files hold. Equal content has an equal id, so that replaces any damaged copy. */
async function storeAgain(drafting: Drafting): Promise<void> {
  const { workspace, state, draft } = drafting;
  const main = filePath(workspace, state.name, 'main');
  const notesPath = filePath(workspace, state.name, 'notes');
  const known = unlessRefused(() => readSnapshot(draft, state.files.main?.base ?? ''));
  const target = tableTarget(drafting, undefined, emptyNotes());
  if (!fs.existsSync(main)) return;
  if (isConversation(state.name)) {
    for (const document of readTqlFile(main, state.name, QUIETLY).map(completeDocument)) {
      await writeSnapshot(draft, new Snapshot((await buildFromFacet(target, document.table)).stored, document, []));
    }
    return;
  }
  const { stored } = await buildFromFile(target, main, known?.stored.manifest.options ?? {}, () => {});
  const written = fs.existsSync(notesPath)
    ? unlessRefused(() => readTqlFile(notesPath, state.name, QUIETLY)[0])
    : undefined;
  await writeSnapshot(
    draft,
    new Snapshot(stored, written ? completeDocument(written) : (known?.notes ?? emptyNotes()), known?.conflicts ?? []),
  );
}

/** Restores what this workspace alone can: objects from working files, and a ref from what its files are in step with. */
export async function repairLocally(workspace: Workspace, damage: readonly Damage[]): Promise<void> {
  const affected = new Set(damage.flatMap((entry) => entry.affected.map(({ trace }) => trace)));
  const isLost = (ref: string): boolean => damage.some(({ object }) => object === ref);
  for (const state of writtenStates(workspace).filter(({ name }) => affected.has(name))) {
    await mendTrace(workspace, state, isLost, async (drafting) => {
      try {
        await storeAgain(drafting);
      } catch (error) {
        if (!(error instanceof TqlError)) throw error;
        workspace.notify('warning', state.name, `its working files cannot help: ${error.message}`);
      }
    });
  }
}
