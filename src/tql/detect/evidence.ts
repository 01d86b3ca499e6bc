import type { Row } from '../model/facets.ts';
import type { InferredColumn } from '../profile/column.ts';
import type { TableProfile } from '../profile/profile.ts';
import type { Finding } from '../questions/raise.ts';
import { IDENTIFIER, type ValueKind } from '../values/reading.ts';
import { words } from '../wording.ts';

/** What the statistics of every row show. */
export interface DataEvidence {
  columns: InferredColumn[];
  profile: TableProfile;
  /** The rows of `@structure` that inference does not own, by column. The data may have come to contradict them. */
  declared: Map<string, Row>;
}

/** What the notes say of a column. */
export interface DescribedColumn {
  name: string;
  definition: string;
  /** Undefined where `@structure` does not say. */
  kind: ValueKind | undefined;
  format: string[];
}

/** Runs when the table changes. */
export type DataDetector = (evidence: DataEvidence) => Finding[];

/** Runs at every change, since a definition can raise or settle a doubt. It cannot see the table. */
export type NotesDetector = (columns: DescribedColumn[]) => Finding[];

/** Whether a column holds amounts: numbers that are neither labels nor parts of a date. */
export function isMeasure({ name, extremes, format }: InferredColumn): boolean {
  const isCalendar = /(^| )(year|yr|quarter|month|week|day|hour|date|time|timestamp|index|rank|age)$/.test(words(name));
  return extremes !== undefined && !format.includes(IDENTIFIER) && !isCalendar;
}

export function textValues({ stats }: InferredColumn): string[] {
  return [...(stats.texts?.values?.keys() ?? [])];
}
