export type { Batch, Failure } from './store/disk/failure.ts';
export type { MergeResult } from './store/merge/integrate.ts';
export { apply } from './store/operations/apply.ts';
export { type AskOptions, ask } from './store/operations/ask.ts';
export { type BlameEntry, blame } from './store/operations/blame.ts';
export { type Branch, branches, createBranch, switchBranch } from './store/operations/branch.ts';
export type { ChangeOptions } from './store/operations/change.ts';
export { check, type TraceViolation } from './store/operations/check.ts';
export { type CommitOptions, commit } from './store/operations/commit.ts';
export { type Configuration, configure } from './store/operations/configure.ts';
export {
  type Choice,
  conflicts,
  type ResolveOptions,
  resolve,
  type TraceConflict,
} from './store/operations/conflicts.ts';
export { type DiffOptions, type DiffResult, diff, diffPatch } from './store/operations/diff.ts';
export { type DefineOptions, define, insert, remove, set } from './store/operations/edit.ts';
export { type ExportFormat, exportTrace } from './store/operations/export.ts';
export { type GcResult, gc } from './store/operations/gc.ts';
export { type GetOptions, get } from './store/operations/get.ts';
export { type ImportOptions, type ImportResult, importNotes } from './store/operations/import.ts';
export { list, type TraceSummary } from './store/operations/list.ts';
export { type LogEntry, type LogOptions, log } from './store/operations/log.ts';
export {
  type AdoptOptions,
  memoryAdopt,
  memoryConflicts,
  memoryDistinct,
  memorySearch,
  memorySuggest,
} from './store/operations/memory.ts';
export { type MergeOptions, merge, mergeFrom } from './store/operations/merge.ts';
export { move, untrack } from './store/operations/move.ts';
export { type AnswerOptions, answer, questions, type TraceQuestion } from './store/operations/questions.ts';
export { readCsv } from './store/operations/read-csv.ts';
export { restore } from './store/operations/restore.ts';
export { type RevisionOptions, show } from './store/operations/show.ts';
export { type Status, status } from './store/operations/status.ts';
export { type Damage, type VerifyResult, verify } from './store/operations/verify.ts';
export type { CommitResult } from './store/working/edit.ts';
export {
  initWorkspace,
  type Notice,
  openWorkspace,
  type Progress,
  type Workspace,
  type WorkspaceOptions,
} from './store/workspace.ts';
export { type CloneOptions, clone } from './sync/remote/clone.ts';
export { type FetchResult, fetch } from './sync/remote/fetch.ts';
export { memoryPublish, type PublishResult } from './sync/remote/publish.ts';
export { type PullOptions, pull } from './sync/remote/pull.ts';
export { type Pushed, type PushOptions, type PushResult, push } from './sync/remote/push.ts';
export { addRemote, listRemotes, type RemoteInfo, type RemoteOptions, removeRemote } from './sync/remote/remotes.ts';
export { repair } from './sync/remote/repair.ts';
export { type SyncResult, sync } from './sync/remote/sync.ts';
export type { Connection } from './sync/transport/transport.ts';
export type { WatchEvent } from './sync/watch/events.ts';
export { type Watcher, type WatchOptions, watch } from './sync/watch/watch.ts';
export type { Answer, AskResult } from './tql/ask/ask.ts';
export * from './tql/index.ts';
export type { Disagreement } from './tql/memory/disagreements.ts';
export type { MemoryHit } from './tql/memory/search.ts';
export type { Suggestion } from './tql/memory/suggest.ts';
export type { Conflict, ConflictSide } from './tql/merge/conflict.ts';
export type { Question } from './tql/model/question.ts';
export type { Score } from './tql/model/score.ts';
