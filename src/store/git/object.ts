import { createHash } from 'node:crypto';
import { TqlError } from '../../tql/errors.ts';
import { MB } from '../../tql/limits.ts';

export type Oid = string;
export type ObjectType = 'commit' | 'tree' | 'blob' | 'tag';

export interface GitObject {
  type: ObjectType;
  body: Buffer;
}

export interface ObjectReader {
  /** Throws a {@link DamagedObject} unless an intact copy exists. */
  read(oid: Oid): GitObject;
  /** The commit that holds the document of one that was made with stock git. */
  standIn?(commit: Oid): Oid | undefined;
}

export interface TreeEntry {
  name: string;
  oid: Oid;
  mode: string;
}

export const FILE_MODE = '100644';
export const FOLDER_MODE = '40000';
const SUBMODULE_MODE = '160000';

/** Pack files number the types from 1. */
export const PACKED_TYPES: ObjectType[] = ['commit', 'tree', 'blob', 'tag'];

/** Well above the largest chunk, and low enough that a crafted object cannot exhaust the memory. */
export const LARGEST_OBJECT = 256 * MB;

export function damaged(problem: string): TqlError {
  return new TqlError('damaged', problem, 'run `tqlstore verify --repair`');
}

/** A fault in what someone has pushed, which no repair here would mend. */
export function unreadable(problem: string): TqlError {
  return new TqlError('damaged', problem, '');
}

export class DamagedObject extends TqlError {
  constructor(
    readonly oid: Oid,
    readonly problem: 'missing' | 'damaged',
  ) {
    super('damaged', `object ${oid} is ${problem}`, damaged('').hint);
  }
}

export function isOid(text: string): boolean {
  return /^[0-9a-f]{40}$/.test(text);
}

export function objectHeader({ type, body }: GitObject): string {
  return `${type} ${body.length}\0`;
}

export function hashObject(object: GitObject): Oid {
  return createHash('sha1').update(objectHeader(object)).update(object.body).digest('hex');
}

export function unwrapObject(bytes: Buffer): GitObject | undefined {
  const type = PACKED_TYPES.find((name) => name === bytes.toString('latin1', 0, bytes.indexOf(32)));
  return type && { type, body: bytes.subarray(bytes.indexOf(0) + 1) };
}

export function readBody(objects: ObjectReader, oid: Oid, expected: ObjectType): Buffer {
  const { type, body } = objects.read(oid);
  if (type !== expected) throw damaged(`object ${oid} is a ${type}, where a ${expected} belongs`);
  return body;
}

export function readTree(objects: ObjectReader, oid: Oid): TreeEntry[] {
  const body = readBody(objects, oid, 'tree');
  const entries: TreeEntry[] = [];
  for (let at = 0; at < body.length; ) {
    const space = body.indexOf(32, at);
    const end = body.indexOf(0, at);
    if (space < 0 || end < space || end + 21 > body.length) throw damaged(`tree ${oid} is malformed`);
    entries.push({
      mode: body.toString('latin1', at, space),
      name: body.toString('utf8', space + 1, end),
      oid: body.toString('hex', end + 1, end + 21),
    });
    at = end + 21;
  }
  return entries;
}

/** The entries of a tree that are objects of this repository, which a submodule is not. */
export function readContents(objects: ObjectReader, oid: Oid): TreeEntry[] {
  return readTree(objects, oid).filter(({ mode }) => mode !== SUBMODULE_MODE);
}
