import { chosenKey, isIdentifierName, keyColumns } from '../model/key.ts';
import type { Version } from '../table/version.ts';
import type { Key } from './identity.ts';

/** The key by which two versions' rows can be paired: the later one's or else the earlier one's, if both have it. */
export function sharedKey(before: Version, after: Version, columnOrigin: readonly number[]): Key {
  const later = keyColumns(after.notes).map((name) => after.table.columns.indexOf(name));
  const earlier = keyColumns(before.notes).map((name) => {
    const from = before.table.columns.indexOf(name);
    return from < 0 ? -1 : columnOrigin.indexOf(from);
  });
  const isShared = (key: number[]): boolean => key.length > 0 && key.every((to) => (columnOrigin[to] ?? -1) >= 0);
  const columns = [later, earlier].find(isShared) ?? [];
  const owner = columns === later ? after : before;
  if (owner.isKeyDeclared || chosenKey(owner.notes).length > 0) return { columns, standing: 'confirmed' };
  if (columns.length > 0 && columns.every((to) => isIdentifierName(after.table.columns[to] ?? '')))
    return { columns, standing: 'named' };
  return { columns, standing: later.join() === earlier.join() ? 'guessed' : 'repeats' };
}
