export type { DocumentInput, Fields } from './compose/adopt.ts';
export {
  generateTqlFromConversation,
  generateTqlFromJson,
  parseTqlConversationFromString,
  parseTqlDocumentFromString,
} from './compose/as-text.ts';
export {
  applyChangesToConversation,
  diffConversationStep,
  getDocumentCount,
  getDocuments,
  getLastDocument,
  type SequenceItem,
  type TqlConversation,
} from './compose/conversation.ts';
export {
  type ChangeType,
  diffTqlDocuments,
  type FacetDiff,
  formatDiffAsJson,
  formatDiffAsMarkdown,
  type RowChange,
  type TqlDiff,
} from './compose/diff-report.ts';
export {
  deleteRowInMemory,
  deleteRowsInMemory,
  insertRowInMemory,
  insertRowsInMemory,
  updateRowInMemory,
} from './compose/edit-rows.ts';
export {
  type GenerateOptions,
  generateTql,
  generateTqlDocument,
  type TqlGeneratorOptions,
} from './compose/generate.ts';
export type * from './compose/type-names.ts';
export { type CsvData, type ParseOptions, parseCsvString } from './csv/parse.ts';
export { applyTqlPatch } from './diff/apply.ts';
export type { PatchOperation } from './diff/patch.ts';
export { type ErrorCode, TqlError } from './errors.ts';
export type { Facet, FacetName, Row, TqlDocument } from './model/facets.ts';
export { parseReference, type Reference } from './model/reference.ts';
