import type { CsvData } from '../csv/parse.ts';
import type { Facet, Row } from '../model/facets.ts';
import type { GenerateOptions } from './generate.ts';

// What `@trustquery/trace` calls these types, so that a program's annotations still compile.

export type GenerateTqlDocumentInput = GenerateOptions;
export type TqlGeneratorInput = CsvData;

export type TableFacet = Facet;
export type MeaningFacet = Facet;
export type StructureFacet = Facet;
export type AmbiguityFacet = Facet;
export type IntentFacet = Facet;
export type ContextFacet = Facet;
export type QueryFacet = Facet;
export type TasksFacet = Facet;
export type ScoreFacet = Facet;

export type TableRow = Row;
export type MeaningRow = Row;
export type StructureRow = Row;
export type AmbiguityRow = Row;
export type IntentRow = Row;
export type ContextRow = Row;
export type QueryRow = Row;
export type TasksRow = Row;
export type ScoreRow = Row;
