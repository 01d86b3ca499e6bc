/** Why a cell keeps a column from having its type in a Table Schema. */
export type Misfit = 'stray' | 'open' | 'inexpressible';

export interface Typing {
  /** A field's `type`, and what says how its values are written. */
  properties: Record<string, unknown>;
  /** What Frictionless's package for JavaScript does with such cells, against the specification. */
  misread?: string;
  /** A bound of `@structure` as the field writes it, if it can. */
  bound(text: string, isGreatest: boolean): string | number | undefined;
}

/** Is shown each filled cell of a column, since `@structure` does not say how digits are grouped or a time is written. */
export interface FieldSurvey {
  see(written: string): Misfit | undefined;
  typing(bounds: readonly string[]): Typing;
}
