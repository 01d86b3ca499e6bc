import type { Row } from '../model/facets.ts';
import type { Provenance } from '../model/provenance.ts';
import type { InferredColumn } from '../profile/column.ts';
import type { TableProfile } from '../profile/profile.ts';
import type { Finding } from '../questions/raise.ts';
import type { Grain } from '../sample/grain.ts';
import type { Ratio } from '../sample/relations.ts';
import type { Sample } from '../sample/sample.ts';
import type { ValueKind } from '../values/reading.ts';

/** What the statistics of every row show, and what a sample of rows does. */
export interface DataEvidence {
  columns: InferredColumn[];
  profile: TableProfile;
  sample: Sample;
  grain: Grain;
  ratios: Ratio[];
  /** The rows of `@structure` that inference does not own, by column. The data may have come to contradict them. */
  declared: Map<string, Row>;
  provenance: Provenance;
}

/** What the notes say of a column. */
export interface DescribedColumn {
  name: string;
  definition: string;
  /** What the header in its source says besides its name. */
  remarks: string;
  /** Undefined where `@structure` does not say. */
  kind: ValueKind | undefined;
  format: string[];
  /** Those that its cells carry. */
  currencies: string;
  /** The causes of the questions that are or were asked about it. */
  asked: string[];
}

/** Runs when the table changes. */
export type DataDetector = (evidence: DataEvidence) => Finding[];

/** Runs at every change, since a definition can raise or settle a doubt. It cannot see the table. */
export type NotesDetector = (columns: DescribedColumn[]) => Finding[];

export function textValues({ stats }: InferredColumn): string[] {
  return [...(stats.texts?.values?.keys() ?? [])];
}
