import { TqlError } from '../../tql/errors.ts';
import { inspect } from '../disk/files.ts';
import type { Oid } from '../git/object.ts';
import type { Workspace } from '../workspace.ts';
import { digestOfStart } from './growing.ts';
import { checkNoLink, fileName, filePath, type Role } from './paths.ts';
import { signature, trustedStamp } from './stamp.ts';
import type { TraceState } from './state.ts';

export function changedMeanwhile(what: string): TqlError {
  return new TqlError('file_changing', `${what} was changed meanwhile`, 'look at the new version, then try again');
}

export function stillChanging(file: string): TqlError {
  return new TqlError(
    'file_changing',
    `${file} is still being written`,
    'try again when it is complete; nothing was committed',
  );
}

/** One of a trace's files, as it was at one moment. */
export class WorkingFile {
  readonly name: string;
  readonly path: string;
  readonly exists: boolean;
  /** The commit that it was last in step with, if it ever was. */
  readonly base: Oid | undefined;
  /** Whether it must be read to know what it holds. */
  readonly mayBeEdited: boolean;
  private readonly seen: string | undefined;
  private readonly size: number;
  private stamp: string | undefined;

  constructor(
    private readonly workspace: Workspace,
    state: TraceState,
    readonly role: Role,
  ) {
    this.name = fileName(state.name, role);
    this.path = filePath(workspace, state.name, role);
    const stats = inspect(this.path);
    const known = state.files[role];
    this.seen = signature(stats);
    this.size = Number(stats?.size ?? 0);
    this.exists = stats !== undefined;
    this.base = known?.base;
    this.mayBeEdited = this.exists && this.seen !== known?.stamp;
    this.stamp = stats && this.mayBeEdited ? trustedStamp(stats) : known?.stamp;
  }

  /** Reads the file, and makes sure that it did not change meanwhile: a failure may be no fault of the finished file. */
  read<T>(reader: (path: string) => Promise<T> | T): Promise<T> {
    checkNoLink(this.workspace, this.name);
    return this.readUnless(
      () => signature(inspect(this.path)) !== this.seen,
      () => reader(this.path),
    );
  }

  /** Reads as many bytes as the file had, and lets more follow meanwhile. It then still counts as edited. */
  readStart<T>(reader: (path: string, length: number) => Promise<T>): Promise<T> {
    const { path, size } = this;
    checkNoLink(this.workspace, this.name);
    this.stamp = undefined;
    const digest = digestOfStart(path, size);
    return this.readUnless(
      () => digestOfStart(path, size) !== digest,
      () => reader(path, size),
    );
  }

  private async readUnless<T>(hasChanged: () => boolean, read: () => Promise<T> | T): Promise<T> {
    const outcome = await (async () => read())().then(
      (value) => ({ value }),
      (error: unknown) => ({ error }),
    );
    if (hasChanged()) throw stillChanging(this.name);
    if ('value' in outcome) return outcome.value;
    throw outcome.error instanceof TqlError ? outcome.error.within(this.name) : outcome.error;
  }

  update(content?: FileUpdate['content']): FileUpdate {
    return { role: this.role, seen: this.seen, stamp: this.stamp, content };
  }
}

/** What is to become of a working file when its trace moves. */
export interface FileUpdate {
  role: Role;
  /** Its signature when it was read; undefined if it did not exist. */
  seen: string | undefined;
  stamp: string | undefined;
  /** Its new content, unless it already matches the new commit. */
  content?: Iterable<Uint8Array | string>;
}
