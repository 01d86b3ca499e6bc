export {
  applyChangesToConversation,
  deleteRowInMemory,
  diffTqlDocuments,
  generateTqlFromConversation,
  getDocuments,
  getLastDocument,
  insertRowInMemory,
  parseTqlConversationFromString,
  type TqlConversation,
  updateRowInMemory,
} from './compose/conversation.ts';
export { type GenerateOptions, generateTqlDocument } from './compose/generate.ts';
export { type CsvData, type ParseOptions, parseCsvString } from './csv/parse.ts';
export { applyTqlPatch } from './diff/apply.ts';
export type { PatchOperation } from './diff/patch.ts';
export { type ErrorCode, TqlError } from './errors.ts';
export type { Facet, FacetName, Row, TqlDocument } from './model/facets.ts';
export { parseReference, type Reference } from './model/reference.ts';
