import fs from 'node:fs';
import { posix } from 'node:path';
import { resemblance } from '../../tql/diff/resemblance.ts';
import { provenanceOf } from '../../tql/model/provenance.ts';
import { withDraft } from '../git/draft.ts';
import type { Snapshot } from '../history/snapshot.ts';
import { type FollowedSource, tracesOf } from '../working/followed.ts';
import type { TraceState } from '../working/state.ts';
import { traceOf } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import type { Part } from './source.ts';

const ENOUGH_ROWS = 0.5;

/** A trace that a part of the source may belong to. */
interface Claim {
  state: TraceState;
  sheet: string | undefined;
  /** Whether the name of its sheet settles that. */
  isSure: boolean;
  /** Whether the sheet can have another name by now. */
  mayBeRenamed: boolean;
}

/** The traces of files of this name that teammates read, and those of sources here that are gone. */
function claimsFromElsewhere(workspace: Workspace, file: string, states: readonly TraceState[]): Claim[] {
  return states.flatMap((state): Claim[] => {
    const { source, name } = state;
    if (source) {
      const isGone = !fs.existsSync(posix.join(workspace.root, source.file));
      return isGone ? [{ state, sheet: source.sheet, isSure: false, mayBeRenamed: false }] : [];
    }
    const stated = provenanceOf(traceOf(workspace, state).snapshot().notes);
    const isSure = posix.dirname(name) === posix.dirname(file);
    return stated.file === posix.basename(file) ? [{ state, sheet: stated.sheet, isSure, mayBeRenamed: isSure }] : [];
  });
}

function lastRead(workspace: Workspace, state: TraceState): Snapshot {
  const base = state.source?.base;
  return traceOf(workspace, state).snapshot(base && workspace.objects.has(base) ? base : undefined);
}

async function likeness(workspace: Workspace, part: Part, state: TraceState): Promise<number> {
  const { build } = await part.extract();
  if (!build) return 0;
  const earlier = lastRead(workspace, state);
  return withDraft(workspace.objects, async (draft) => {
    const { stored } = await build({ draft, traceId: state.id, previous: earlier.stored, key: [] }, {}, earlier);
    return resemblance(earlier.table, stored.table);
  });
}

/**
 * The trace that each part of a source continues. A sheet is known by its name, and failing that by its rows, since
 * only Excel keeps a sheet's number through a save. Rows also tell a source that was renamed, or a teammate's copy.
 */
export async function pairParts(
  workspace: Workspace,
  { file, sheets, traced, read }: FollowedSource,
  parts: readonly Part[],
  states: readonly TraceState[],
  isNamed: boolean,
): Promise<Map<Part, TraceState>> {
  const own = tracesOf(file, states).map((state): Claim => {
    const sheet = state.source?.sheet;
    return { state, sheet, isSure: true, mayBeRenamed: !read || sheets.includes(sheet ?? '') };
  });
  const pairs = new Map<Part, TraceState>();
  const isFree = ({ state }: Claim): boolean => ![...pairs.values()].includes(state);
  const pairByName = (claims: readonly Claim[]): void => {
    for (const part of parts.filter((each) => !pairs.has(each))) {
      const claim = claims.find(({ sheet, isSure }) => isSure && sheet === part.sheet);
      if (claim) pairs.set(part, claim.state);
    }
  };
  pairByName(own);
  const others = states.filter(({ source }) => source?.file !== file);
  // Looking among the other traces reads the notes of each, which a sheet that is passed over at every save is not worth.
  const isInQuestion = ({ sheet = '' }: Part): boolean => isNamed || !sheets.includes(sheet) || traced.includes(sheet);
  const isSought = parts.some((part) => !pairs.has(part) && isInQuestion(part));
  const foreign = isSought ? claimsFromElsewhere(workspace, file, others) : [];
  pairByName(foreign);

  const scored: { part: Part; claim: Claim; score: number }[] = [];
  for (const claim of [...own, ...foreign].filter(isFree)) {
    const isRenamed = ({ sheet }: Part): boolean => claim.mayBeRenamed && !sheets.includes(sheet ?? '');
    for (const part of parts.filter((each) => !pairs.has(each) && (each.sheet === claim.sheet || isRenamed(each))))
      scored.push({ part, claim, score: await likeness(workspace, part, claim.state) });
  }
  for (const { part, claim, score } of scored.sort((a, b) => b.score - a.score))
    if (score >= ENOUGH_ROWS && !pairs.has(part) && isFree(claim)) pairs.set(part, claim.state);
  return pairs;
}
