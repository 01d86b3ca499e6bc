import { join } from 'node:path';
import { unique } from '../../tql/collections.ts';
import { TqlError } from '../../tql/errors.ts';
import { shellPath, shellWord } from '../../tql/shell-word.ts';
import { count } from '../../tql/wording.ts';
import { inspect } from '../disk/files.ts';
import { withLock } from '../disk/lock.ts';
import { recordSourceSave } from '../edit/source-save.ts';
import type { CommitResult } from '../edit/trace-edit.ts';
import { markTrace } from '../edit/upkeep.ts';
import { encodeName } from '../git/ref-names.ts';
import { freeName, usualName } from '../source/names.ts';
import { withSource } from '../source/open.ts';
import { pairParts } from '../source/pairing.ts';
import {
  describePassedOver,
  inheriting,
  partsNamed,
  reasonToPassOver,
  sheetsOf,
  suspectingNewSheets,
} from '../source/selection.ts';
import type { BuildTable, Part } from '../source/source.ts';
import { stillChanging } from '../working/file.ts';
import {
  type FollowedSource,
  follow,
  followedSource,
  forgetSource,
  isDue,
  knownSource,
  type Sighting,
  sight,
  tracesOf,
} from '../working/followed.ts';
import { IGNORE_FILE, ignoreRules } from '../working/ignore.ts';
import { checkNoLink } from '../working/paths.ts';
import { signature } from '../working/stamp.ts';
import { listStates, newState, type TraceState } from '../working/state.ts';
import type { Workspace } from '../workspace.ts';
import type { Committer, Recording, Target } from './committer.ts';
import { type Batch, failureOf, toTqlError } from './failure.ts';

/** Commits each table of one save of a source to its trace. */
class SourceCommit {
  private readonly batch: Batch<CommitResult> = { results: [], failures: [] };
  private readonly passedOver = new Map<Part, string>();
  /** The ids of the traces that have taken in this save, or have no part in it. */
  private readonly settled: string[] = [];
  private readonly workspace: Workspace;
  private readonly file: string;
  private readonly isNamed: boolean;
  private readonly chosen: Part[];

  constructor(
    private readonly committer: Committer,
    { name, isNamed }: Target,
    private readonly recording: Recording,
    private readonly parts: readonly Part[],
    private followed: FollowedSource,
  ) {
    this.workspace = committer.workspace;
    this.file = name;
    this.isNamed = isNamed;
    this.chosen = isNamed && parts[0]?.sheet !== undefined ? partsNamed(parts, recording.sheets ?? []) : [];
  }

  async run(seen: Sighting): Promise<Batch<CommitResult>> {
    const { workspace, file, parts, batch } = this;
    const states = listStates(workspace, true);
    const pairs = await pairParts(workspace, this.followed, parts, states, this.isNamed);
    const formerFiles = unique(
      [...pairs.values()].flatMap(({ source }) => (source && source.file !== file ? source.file : [])),
    );
    const formerSources = formerFiles.flatMap((former) => knownSource(workspace, former) ?? []);
    this.followed = suspectingNewSheets(formerSources.reduce(inheriting, this.followed), parts, tracesOf(file, states));
    // With no sheet left to name, naming the file is the only way to ask for its traces again.
    const resumes = this.isNamed && this.chosen.length === 0 && [...pairs.values()].every(({ untracked }) => untracked);
    for (const part of parts) {
      try {
        await this.take(part, pairs.get(part), resumes);
      } catch (error) {
        const failed = toTqlError(error);
        batch.failures.push(
          failureOf(file, part.sheet === undefined ? failed : failed.within(`sheet "${part.sheet}"`)),
        );
        if (failed.code === 'file_changing') return batch;
      }
    }
    for (const state of tracesOf(file, states)) if (![...pairs.values()].includes(state)) this.leave(state);
    if (batch.failures.length === 0 && !knownSource(workspace, file)) throw this.noTable();

    this.tellOfPassedOver();
    if (batch.failures.length > 0) return batch;
    follow(workspace, { ...this.followed, sheets: sheetsOf(parts), read: { ...seen, traces: this.settled } });
    for (const former of formerFiles)
      if (tracesOf(former, listStates(workspace, true)).length === 0) forgetSource(workspace, former);
    return batch;
  }

  private async take(part: Part, state: TraceState | undefined, resumes: boolean): Promise<void> {
    const { workspace, file } = this;
    const { sheet } = part;
    if (state?.source) this.noteRename(state.source.sheet, sheet);
    const isChosen = this.chosen.includes(part);
    const reason = isChosen ? undefined : reasonToPassOver(this.followed, part, state, resumes);
    if (reason) {
      this.passedOver.set(part, reason);
      // An untracked sheet that was renamed would otherwise pass for a new one next time.
      if (state?.source) await markTrace(workspace, state, { source: { ...state.source, file, sheet } });
      return;
    }
    const { build, objection = '' } = await part.extract();
    if (build && (!objection || isChosen || state)) {
      await this.commit(part, build, state);
    } else if (state) {
      workspace.notify(
        'warning',
        state.name,
        `it stays as it was, since its sheet "${sheet}" has no table now: ${objection}`,
      );
      this.settled.push(state.id);
    } else if (isChosen) {
      throw new TqlError('unreadable_table', `there is no table, since ${objection}`, 'name another sheet');
    } else {
      this.passedOver.set(part, objection);
    }
  }

  /** A sheet's former name is free again, and a new sheet that takes it is no purged one. */
  private noteRename(former = '', sheet = ''): void {
    if (former === sheet || sheetsOf(this.parts).includes(former)) return;
    this.followed = {
      ...this.followed,
      traced: unique(this.followed.traced.map((name) => (name === former ? sheet : name))),
    };
  }

  private async commit(part: Part, build: BuildTable, known: TraceState | undefined): Promise<void> {
    const { workspace, file, recording } = this;
    const { sheet } = part;
    const isMeant = this.isNamed && (this.chosen.length === 0 || this.chosen.includes(part));
    const options = {
      message: recording.message,
      ...(isMeant && { reading: recording.reading, asIs: recording.asIs }),
    };
    const state = known ?? this.newTrace(sheet);
    let doubts: string[] = [];
    const result = await this.committer.commit(
      state,
      state.name,
      { message: recording.message, restoresMissing: isMeant },
      async (edit, enrich) => {
        doubts = await recordSourceSave(edit, { file, sheet, build, isNew: !known }, { ...options, enrich });
        // Before the trace lands, so that a crash leaves no trace whose source nobody follows.
        if (!followedSource(workspace, file)) follow(workspace, this.followed);
      },
    );
    this.settled.push(state.id);
    if (!this.followed.traced.includes(sheet ?? '')) {
      this.followed = { ...this.followed, traced: [...this.followed.traced, sheet ?? ''] };
      follow(workspace, this.followed);
    }
    if (known) this.tellOfNewLink(known, sheet);
    if (!result.changed && !isMeant) return;
    this.batch.results.push(result);
    for (const doubt of doubts) workspace.notify('warning', this.placeOf(sheet), this.forSheetAlone(doubt, sheet));
  }

  /** A flag that a doubt offers would otherwise apply to every sheet. */
  private forSheetAlone(doubt: string, sheet: string | undefined): string {
    if (sheet === undefined || this.parts.length === 1) return doubt;
    return doubt.replaceAll('use --', () => `use --sheet ${shellWord(sheet)} --`);
  }

  private newTrace(sheet: string | undefined): TraceState {
    const { workspace, file } = this;
    const wanted = usualName(file, sheet);
    const traces = listStates(workspace, true).map((state) => state.name);
    const name = freeName(workspace, wanted, traces);
    if (name !== wanted)
      workspace.notify('info', this.placeOf(sheet), `${wanted} is taken, so its table is in ${name}`);
    const isPrivate = ignoreRules(workspace)(file);
    if (isPrivate) workspace.notify('info', name, `held back from pushes, since ${IGNORE_FILE} lists ${file}`);
    return { ...newState(workspace, name), held: this.recording.holdsNew || isPrivate || undefined };
  }

  private placeOf(sheet: string | undefined): string {
    return sheet === undefined ? this.file : `${this.file}, sheet "${sheet}"`;
  }

  private tellOfNewLink({ name, source }: TraceState, sheet: string | undefined): void {
    if (source?.file === this.file && source.sheet === sheet) return;
    const former = source && (source.file === this.file ? `"${source.sheet}"` : source.file);
    const reason = former ? `, which has the rows of ${former}` : '';
    this.workspace.notify('info', name, `now read from ${this.placeOf(sheet)}${reason}`);
  }

  private leave({ id, name, source, untracked }: TraceState): void {
    this.settled.push(id);
    if (untracked || !this.followed.sheets.includes(source?.sheet ?? '')) return;
    this.workspace.notify(
      'warning',
      name,
      `${this.file} no longer has its sheet "${source?.sheet}"; the trace stays as it was`,
    );
  }

  /** Unless the file was named, only a sheet that is new is worth a word. */
  private tellOfPassedOver(): void {
    const told = [...this.passedOver].filter(
      ([{ sheet }]) => sheet !== undefined && (this.isNamed || !this.followed.sheets.includes(sheet)),
    );
    if (told.length === 0) return;
    const remedy = `\`tqlstore commit ${shellPath(this.file)} --sheet <name>\` traces one`;
    const message = `passed over ${count(told.length, 'sheet')}: ${describePassedOver(told)}; ${remedy}`;
    this.workspace.notify('info', this.file, message);
  }

  private noTable(): TqlError {
    const message = `no sheet holds a table: ${describePassedOver(this.passedOver)}`;
    return new TqlError('unreadable_table', message, 'to trace one all the same, name it with --sheet');
  }
}

/** Each part is unpacked once. Its failure may be no fault of the finished file, so a change meanwhile is reported instead. */
function unpackedOnce(part: Part, checkUnchanged: () => void): Part {
  let extract: ReturnType<Part['extract']> | undefined;
  return { ...part, extract: () => (extract ??= part.extract().finally(checkUnchanged)) };
}

/** Commits the tables of a source that is named, or that is followed and has changed. */
export function commitSource(committer: Committer, target: Target, recording: Recording): Promise<Batch<CommitResult>> {
  const { workspace } = committer;
  const { name: file, isNamed } = target;
  const path = join(workspace.root, file);
  return withLock(workspace.gitdir, `source-${encodeName(file)}`, async () => {
    const known = knownSource(workspace, file);
    const nothing = { results: [], failures: [] };
    if (!isNamed && (!known || known.untracked)) return nothing;
    checkNoLink(workspace, file);
    const before = signature(inspect(path));
    const seen = sight(workspace, file, known?.read);
    if (!seen && isNamed) throw new TqlError('not_found', 'no such file', 'check the path');
    if (!seen) return nothing;
    if (known?.read && !isNamed && !isDue(known, seen, listStates(workspace))) {
      if (seen.stamp !== known.read.stamp) follow(workspace, { ...known, read: { ...known.read, ...seen } });
      return nothing;
    }
    const checkUnchanged = (): void => {
      if (signature(inspect(path)) !== before) throw stillChanging(file);
    };
    const followed = {
      file,
      takesNewSheets: !recording.sheets?.length,
      sheets: [],
      traced: [],
      ...known,
      untracked: undefined,
    };
    return withSource(workspace.gitdir, path, ({ parts }) => {
      const unpacking = parts.map((part) => unpackedOnce(part, checkUnchanged));
      return new SourceCommit(committer, target, recording, unpacking, followed).run(seen);
    });
  });
}
