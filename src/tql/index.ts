export { type CsvData, parseCsvString } from './csv/parse.ts';
export { applyTqlPatch } from './diff/apply.ts';
export type { PatchOperation } from './diff/patch.ts';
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
} from './document/conversation.ts';
export type { Facet, FacetName, Row, TqlDocument } from './document/facets.ts';
export { type GenerateOptions, generateTqlDocument } from './document/generate.ts';
export { parseReference, type Reference } from './document/reference.ts';
export { type ErrorCode, TqlError } from './errors.ts';
