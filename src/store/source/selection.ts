import { unique } from '../../tql/collections.ts';
import { few, unknownName } from '../../tql/wording.ts';
import type { FollowedSource } from '../working/followed.ts';
import type { TraceState } from '../working/state.ts';
import type { Part } from './source.ts';

/** Sheets are told apart as Excel does: not by case, nor by the form of their accents. */
function folded(sheet = ''): string {
  return sheet.normalize().toLowerCase();
}

const MOST_DESCRIBED = 8;

/** The one part of a source that has no sheets goes by a blank name. */
export function sheetsOf(parts: readonly Part[]): string[] {
  return parts.map(({ sheet = '' }) => sheet);
}

/** As in a spreadsheet, the case of a sheet's name does not matter. */
export function partsNamed(parts: readonly Part[], names: readonly string[]): Part[] {
  return names.map((name) => {
    const part = parts.find(({ sheet }) => folded(sheet) === folded(name));
    if (!part) throw unknownName('sheet', name, sheetsOf(parts));
    return part;
  });
}

/** A workbook that was renamed keeps to what was chosen and purged of it. */
export function inheriting(followed: FollowedSource, former: FollowedSource): FollowedSource {
  return {
    ...followed,
    takesNewSheets: followed.takesNewSheets && former.takesNewSheets,
    traced: unique([...followed.traced, ...former.traced]),
  };
}

/** A purged sheet has no rows left to be known by, so once its name is gone, any new sheet may be it. */
export function suspectingNewSheets(
  followed: FollowedSource,
  parts: readonly Part[],
  own: readonly TraceState[],
): FollowedSource {
  const { sheets, traced } = followed;
  const present = sheetsOf(parts);
  const purged = traced.filter((sheet) => !own.some(({ source }) => source?.sheet === sheet));
  if (!purged.some((sheet) => sheets.includes(sheet) && !present.includes(sheet))) return followed;
  return { ...followed, traced: unique([...traced, ...present.filter((sheet) => !sheets.includes(sheet))]) };
}

/** Why a part that nobody named is not even unpacked. `resumes` takes up what was untracked or purged. */
export function reasonToPassOver(
  { traced, takesNewSheets }: FollowedSource,
  { sheet = '', isHidden }: Part,
  state: TraceState | undefined,
  resumes: boolean,
): string | undefined {
  if (state?.untracked && !resumes) return `${state.name} is not tracked`;
  if (state?.source) return undefined;
  if (traced.includes(sheet)) return state || resumes ? undefined : 'it may hold what was purged';
  if (!takesNewSheets) return 'it was not named';
  return isHidden && !state ? 'it is hidden' : undefined;
}

export function describePassedOver(reasons: Iterable<[Part, string]>): string {
  const described = Array.from(reasons, ([{ sheet }, reason]) => `"${sheet}" (${reason})`);
  return few(described, MOST_DESCRIBED);
}
