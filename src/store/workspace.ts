import { userInfo } from 'node:os';
import { join } from 'node:path';
import { splitAuthor } from '../tql/model/authorship.ts';
import { ObjectStore } from './git/objects.ts';
import { Refs } from './git/refs.ts';
import { readSettings, type Settings } from './settings.ts';

export const STORE_FOLDER = '.tqlstore';
export const DAEMON_LOG = 'daemon.log';

/** Something that a person should hear of, which did not stop the operation. */
export interface Notice {
  level: 'info' | 'warning';
  trace: string | undefined;
  message: string;
}

export interface Progress {
  task: string;
  done: number;
  total: number | undefined;
}

export interface WorkspaceOptions {
  /** A folder in the workspace. Relative paths are taken from it. */
  dir: string;
  /** `Name <email>`. Without it, the store's setting is used, then `defaultAuthor`, then the system's user name. */
  author?: string;
  defaultAuthor?: () => string | undefined;
  /** @internal Who is credited with edits found in the working files, when `author` is a program acting for them. */
  owner?: Workspace;
  clock?: () => Date;
  onNotice?: (notice: Notice) => void;
  onProgress?: (progress: Progress) => void;
}

/**
 * A folder with a store. It holds no lock and no open file, so it can be kept for as long as a program runs.
 *
 * @example
 * const workspace = openWorkspace({ dir: '.', author: 'finance <finance@example.com>' });
 */
export class Workspace {
  /** @internal */ readonly gitdir: string;
  /** @internal */ readonly objects: ObjectStore;
  /** @internal */ readonly refs: Refs;
  /** @internal */ readonly options: WorkspaceOptions;
  #author: string | undefined;

  /** @internal */
  constructor(
    readonly root: string,
    options: WorkspaceOptions,
  ) {
    this.options = options;
    this.gitdir = join(root, STORE_FOLDER);
    this.objects = new ObjectStore(this.gitdir);
    this.refs = new Refs(this.gitdir);
    readSettings(this.gitdir);
  }

  /** @internal */
  get settings(): Settings {
    return readSettings(this.gitdir);
  }

  get author(): string {
    this.#author ??= this.options.author || this.settings.author || this.options.defaultAuthor?.() || systemUser();
    return this.#author;
  }

  /** @internal What `source` says of a row that this author wrote. */
  get authorName(): string {
    return splitAuthor(this.author).name;
  }

  /** @internal */
  now(): Date {
    return this.options.clock?.() ?? new Date();
  }

  /** @internal */
  notify(level: Notice['level'], trace: string | undefined, message: string): void {
    this.options.onNotice?.({ level, trace, message });
  }

  /** @internal */
  progress(task: string, done: number, total?: number): void {
    this.options.onProgress?.({ task, done, total });
  }

  /** @internal The same workspace, with another author or other callbacks. */
  with(options: Partial<WorkspaceOptions>): Workspace {
    return new Workspace(this.root, { ...this.options, ...options });
  }
}

function systemUser(): string {
  try {
    return userInfo().username;
  } catch {
    return 'unknown';
  }
}
