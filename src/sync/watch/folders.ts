import { join, posix, relative, sep } from 'node:path';
import { type FSWatcher, watch as watchFiles } from 'chokidar';
import { inspect } from '../../store/disk/files.ts';
import { systemCode, toTqlError } from '../../store/disk/system-errors.ts';
import { ownerOf } from '../../store/working/owner.ts';
import { IGNORE_FILE, type SkipTest, scanFolder, skipTest } from '../../store/working/scan.ts';
import { STORE_FOLDER, type Workspace } from '../../store/workspace.ts';
import { errorEvent, type WatchEvent } from './events.ts';
import type { Recorder } from './recorder.ts';

const POLL_MS = 500;

/** Tells a recorder of every working file that may have changed in some folders. */
export class FolderWatcher {
  private files: FSWatcher | undefined;
  private skips: SkipTest;
  private opening = Promise.resolve();
  private isClosed = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly dirs: string[],
    public polling: boolean,
    private readonly recorder: Recorder,
    private readonly emit: (event: WatchEvent) => void,
  ) {
    this.skips = skipTest(workspace);
  }

  /** Starts, or starts again with new rules. Edits before chokidar is ready raise no event, so a scan follows. */
  open(): Promise<void> {
    this.opening = this.opening.then(async () => {
      await this.files?.close();
      if (this.isClosed) return;
      this.skips = skipTest(this.workspace);
      await this.listen();
      for (const file of this.dirs.flatMap((dir) => scanFolder(this.workspace, dir, this.skips)))
        this.recorder.touch(ownerOf(this.workspace, file));
    });
    return this.opening;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.opening;
    await this.files?.close();
  }

  private inside(path: string): string {
    return relative(this.workspace.root, path).split(sep).join('/');
  }

  private isIgnored(file: string, isFolder: boolean): boolean {
    if (posix.basename(file) === IGNORE_FILE || file === '') return false;
    const isWatched = this.dirs.some(
      (dir) => dir === '' || `${file}/`.startsWith(`${dir}/`) || dir.startsWith(`${file}/`),
    );
    return (
      !isWatched ||
      this.skips(file, isFolder) ||
      (isFolder && inspect(join(this.workspace.root, file, STORE_FOLDER)) !== undefined)
    );
  }

  private listen(): Promise<void> {
    const files = watchFiles(this.workspace.root, {
      ignoreInitial: true,
      followSymlinks: false,
      // Its own filter for editors' files hides real tables, and saves by rename are joined by waiting for quiet.
      atomic: false,
      ignored: (path, stats) =>
        stats ? stats.isSymbolicLink() || this.isIgnored(this.inside(path), stats.isDirectory()) : false,
      ...(this.polling && { backend: 'polling', pollingInterval: POLL_MS }),
    });
    this.files = files;
    files.on('all', (event, path) => {
      const file = this.inside(path);
      if (posix.basename(file) === IGNORE_FILE) this.reopen();
      else if (!event.endsWith('Dir') && !this.isIgnored(file, false))
        this.recorder.touch(ownerOf(this.workspace, file));
    });
    files.on('error', (error) => this.onError(error));
    return new Promise((ready) => files.once('ready', ready));
  }

  private reopen(): void {
    this.opening = this.open().catch((error) => this.emit(errorEvent(null, toTqlError(error))));
  }

  private onError(error: unknown): void {
    if (!['ENOSPC', 'EMFILE'].includes(systemCode(error) ?? '')) this.emit(errorEvent(null, toTqlError(error)));
    else if (!this.polling) {
      this.polling = true;
      this.workspace.notify(
        'warning',
        undefined,
        'the system has run out of file watches, so the folders are polled instead',
      );
      this.reopen();
    }
  }
}
