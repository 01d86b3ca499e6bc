export type { MergeResult } from './store/edit/integrate.ts';
export type { CommitResult } from './store/edit/trace-edit.ts';
export { apply } from './store/operations/apply.ts';
export { type AskOptions, ask } from './store/operations/ask.ts';
export { type AuditOptions, type AuditResult, audit, auditPage } from './store/operations/audit.ts';
export { type BlameEntry, blame } from './store/operations/blame.ts';
export {
  type Branch,
  branches,
  createBranch,
  type DeletedBranch,
  deleteBranch,
  switchBranch,
  undeleteBranch,
} from './store/operations/branch.ts';
export { insert, remove, set } from './store/operations/cells.ts';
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
export { type DefineOptions, define } from './store/operations/define.ts';
export { type DiffOptions, type DiffResult, diff, diffPatch } from './store/operations/diff.ts';
export { type ExportFormat, exportTrace } from './store/operations/export.ts';
export type { Batch, Failure } from './store/operations/failure.ts';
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
export { type RenameOptions, rename } from './store/operations/rename.ts';
export { restore } from './store/operations/restore.ts';
export { type RevertOptions, type RevertResult, revert } from './store/operations/revert.ts';
export { type RevisionOptions, show } from './store/operations/show.ts';
export { type SqlOptions, sql } from './store/operations/sql.ts';
export { type Status, status } from './store/operations/status.ts';
export { deleteTerm, type TermOptions, term, terms } from './store/operations/terms.ts';
export {
  deleteRow,
  deleteRows,
  insertRow,
  insertRows,
  parseTql,
  updateRow,
  writeTql,
  writeTqlJson,
} from './store/operations/tql-files.ts';
export { type Damage, type VerifyResult, verify } from './store/operations/verify.ts';
export { initWorkspace, openWorkspace } from './store/operations/workspace.ts';
export type { Notice, Progress, Workspace, WorkspaceOptions } from './store/workspace.ts';
export { type CloneOptions, clone } from './sync/operations/clone.ts';
export { fetch } from './sync/operations/fetch.ts';
export { type Healed, type HealOptions, heal } from './sync/operations/heal.ts';
export { memoryPublish } from './sync/operations/publish.ts';
export { type Pulled, type PullOptions, pull } from './sync/operations/pull.ts';
export { type PurgeOptions, type PurgeResult, purge } from './sync/operations/purge.ts';
export { type Pushed, type PushOptions, type PushResult, push } from './sync/operations/push.ts';
export {
  addRemote,
  listRemotes,
  type RemoteInfo,
  type RemoteOptions,
  removeRemote,
  setRemote,
} from './sync/operations/remotes.ts';
export { repair } from './sync/operations/repair.ts';
export { type SyncResult, sync } from './sync/operations/sync.ts';
export { type Watcher, type WatchOptions, watch } from './sync/operations/watch.ts';
export type { PublishResult } from './sync/remote/digest.ts';
export type { FetchResult } from './sync/remote/fetch-refs.ts';
export type { Connection } from './sync/transport/transport.ts';
export type { WatchEvent } from './sync/watch/events.ts';
export type { AskResult } from './tql/ask/ask.ts';
export type { Answer } from './tql/ask/outcomes.ts';
export type { Signature } from './tql/audit/page.ts';
export type { Assumption, Risk, TaskAudit } from './tql/audit/tasks.ts';
export * from './tql/index.ts';
export type { Disagreement } from './tql/memory/disagreements.ts';
export type { MemoryHit } from './tql/memory/search.ts';
export type { Suggestion } from './tql/memory/suggest.ts';
export type { Conflict, ConflictSide } from './tql/merge/conflict.ts';
export type { Question } from './tql/model/question.ts';
export type { Score } from './tql/model/score.ts';
export type { Term } from './tql/model/terms.ts';
export type { SqlAnswer, SqlQuestion, SqlResult } from './tql/sql/answers.ts';
export type { Difference } from './tql/sql/differences.ts';
