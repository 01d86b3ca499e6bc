export const MB = 1024 * 1024;

/** Sizes past which input is refused. `docs/format.md` lists them for users. */
export const LIMITS = {
  columns: 20_000,
  cellBytes: 16 * MB,
  recordBytes: 64 * MB,
  /** A table as JSON or `.tql` text, a whole conversation, a patch or a notes file. */
  inMemoryBytes: 64 * MB,
  /** The chunks of one table that a diff or a merge holds at once. */
  comparedBytes: 1024 * MB,
  /** What is read of a workbook, a Parquet file or a gzip file, once it is unpacked. */
  unpackedBytes: 1024 * MB,
  formulaDepth: 64,
  questionCharacters: 1000,
  /** The ways in which the words of one question can be read. */
  readings: 64,
  combinations: 4096,
  /** The figures of an answer that gives one for each group. */
  groups: 10_000,
  /** The combinations that a query is run under. With more, one question is varied at a time. */
  queryCombinations: 64,
  queryCharacters: 100_000,
  /** The memory that DuckDB may take, and the disk that it may use beyond half of that. */
  queryBytes: 2048 * MB,
  spilledBytes: 8192 * MB,
  /** What all the distinct results of a query may hold between them. */
  resultCells: 5_000_000,
  resultCharacters: 256 * MB,
} as const;
