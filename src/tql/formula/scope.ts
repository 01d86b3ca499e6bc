import type Big from 'big.js';
import type { CellReader, Getter, InterpretedColumn } from './cells.ts';
import type { Aggregate } from './syntax.ts';

/** What a formula's names stand for under one interpretation. */
export interface Scope {
  reader: CellReader;
  column(name: string): InterpretedColumn;
  /** What a clock shows at an instant, as if that were UTC. Its zone is the asker's unless one is named. */
  localTime(instant: number, zone?: string): number;
  aggregate?(node: Aggregate): Getter<Big>;
  /** Set in the conditions that an option brings. Their texts need not be in the table. */
  isEffect?: boolean;
}
