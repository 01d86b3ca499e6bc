import { itemAt, sameInAnyOrder, sameItems, unique } from '../collections.ts';
import { type InterpretedColumn, markerTest } from '../formula/cells.ts';
import { isConfirmed } from '../model/authorship.ts';
import { keyColumns } from '../model/key.ts';
import { isTypeUnstated, readingOf } from '../model/structure.ts';
import type { Version } from '../table/version.ts';
import { planTable } from '../typed/plan.ts';
import { flagIn, isMissing, numberIn } from '../values/cell.ts';
import { readNumber } from '../values/numbers.ts';
import type { ColumnReading } from '../values/reading.ts';
import { few, quoteText, shorten } from '../wording.ts';
import { DateSurvey } from './field-dates.ts';
import { NumberSurvey } from './field-numbers.ts';
import type { FieldSurvey, Misfit, Typing } from './field-survey.ts';
import { fieldsOf, type OwnField, USUAL_FLAGS } from './resource.ts';

export type Warn = (message: string) => void;

const TEXT: Typing = { properties: { type: 'string' }, bound: () => undefined };
const REMEMBERED_CELLS = 256;

const MISFITS: Record<Misfit, string> = {
  stray: 'does not fit its type',
  open: 'can be read in several ways until a question is answered',
  inexpressible: 'is written in a way that one field of a Table Schema cannot describe',
};

class FlagSurvey implements FieldSurvey {
  private readonly yes: Set<string>;
  private readonly no: Set<string>;

  constructor(private readonly column: InterpretedColumn) {
    const { yes, no } = column.flags ?? USUAL_FLAGS;
    this.yes = new Set(yes);
    this.no = new Set(no);
  }

  see(written: string): Misfit | undefined {
    if (this.yes.has(written) || this.no.has(written)) return undefined;
    const flag = flagIn(written, this.column);
    // Without texts of its own, `check` lets a column spell a flag in more ways than a formula reads.
    if (flag === undefined) return this.column.flags ? 'stray' : 'inexpressible';
    (flag ? this.yes : this.no).add(written).add(written.trim());
    return undefined;
  }

  typing(): Typing {
    const [trueValues, falseValues] = [[...this.yes], [...this.no]];
    const isUsual = sameItems(trueValues, USUAL_FLAGS.yes) && sameItems(falseValues, USUAL_FLAGS.no);
    return { ...TEXT, properties: { type: 'boolean', ...(!isUsual && { trueValues, falseValues }) } };
  }
}

function surveyFor(column: InterpretedColumn, { type = '' }: OwnField): FieldSurvey | undefined {
  // A Table Schema has no way to say that numbers are dates.
  if (column.kind === 'number' || column.count) return new NumberSurvey(column, /^int/i.test(type));
  if (column.kind !== 'text') return new DateSurvey(column);
  return type === 'boolean' ? new FlagSurvey(column) : undefined;
}

/** What the cells of one column show. */
class ColumnSurvey {
  /** As `@structure` lists them, and as the cells spell them. */
  readonly missing: Set<string>;
  /** The missing values of other columns that are real ones here. */
  readonly real = new Set<string>();
  /** The cells that are an enum's values but for their edge spaces. */
  readonly padded = new Set<string>();
  readonly survey: FieldSurvey | undefined;
  misfit: [Misfit, string] | undefined;
  lacksValues = false;
  private readonly isMarker: (written: string) => boolean;
  /** As `@structure` alone has it, before any answer or open question. */
  private readonly listed: ColumnReading;
  private readonly seen = new Set<string>();

  constructor(
    readonly field: OwnField,
    readonly column: InterpretedColumn,
    private readonly allMarkers: ReadonlySet<string>,
  ) {
    this.missing = new Set(column.missing);
    this.isMarker = markerTest(column);
    this.listed = readingOf(field.structure);
    this.survey = surveyFor(column, field);
  }

  see(written: string): void {
    if (this.seen.has(written)) return;
    if (this.seen.size < REMEMBERED_CELLS) this.seen.add(written);
    const text = written.trim();
    if (isMissing(written, this.column) || this.isMarker(written)) {
      this.lacksValues = true;
      if (written !== '') this.missing.add(written);
      if (text !== '') this.missing.add(text);
      return;
    }
    if (this.allMarkers.has(text)) this.real.add(text);
    if (text !== written && this.field.values?.includes(text)) this.padded.add(written);
    if (this.misfit || !this.survey) return;
    // A symbol that `@structure` lists, and that is still asked about.
    const misfit = isMissing(written, this.listed) ? 'open' : this.survey.see(written);
    // A cell that breaks a confirmed type is a fault, which a validator should find as `check` does.
    const isFault = misfit === 'stray' && isConfirmed(this.field.structure) && !isTypeUnstated(this.field.structure);
    if (misfit && !isFault) this.misfit = [misfit, written];
  }
}

function typingOf(
  { field, column, survey, misfit, missing }: ColumnSurvey,
  shared: readonly string[],
  warn: Warn,
): Typing {
  if (!survey) return TEXT;
  const asText = (text: string, why: string): Typing => {
    warn(`${field.name} is given as a string, since ${quoteText(shorten(text, 30))} ${why}`);
    return TEXT;
  };
  if (misfit) return asText(misfit[1], MISFITS[misfit[0]]);
  const own = [...missing].filter((text) => !shared.includes(text));
  const unread = own.find((text) => column.kind !== 'number' || numberIn(text, column) === undefined);
  if (unread !== undefined) return asText(unread, 'is missing here and a value in another column');
  const typing = survey.typing([field.minimum, field.maximum].flatMap((bound) => bound ?? []));
  if (own.length === 0) return typing;
  return { ...typing, misread: `takes ${few(own)} for a value, as any reader of version 1 does` };
}

function describeField(column: ColumnSurvey, shared: readonly string[], warn: Warn): object {
  const { name, description, required, values, minimum, maximum } = column.field;
  const { properties, misread, bound } = typingOf(column, shared, warn);
  if (misread)
    warn(`${name} is described as the specification says, but the tableschema package for JavaScript ${misread}`);
  const given = [minimum, maximum];
  const bounds = given.map((text, side) => (text === undefined || misread ? undefined : bound(text, side === 1)));
  if (given.some((text, side) => text !== undefined && bounds[side] === undefined))
    warn(`the range of ${name} is left out, since a validator could not compare its cells with it`);
  const hidden = shared.filter((text) => column.real.has(text));
  if (hidden.length > 0)
    warn(
      `a reader of version 1 takes ${few(hidden)} in ${name} for missing, as it is elsewhere${required ? ', so the field is not given as required' : ''}`,
    );
  const constraints = {
    required: (required && hidden.length === 0) || undefined,
    enum: values && unique([...values, ...column.padded]),
    minimum: bounds[0],
    maximum: bounds[1],
  };
  const missing = [...column.missing];
  return {
    name,
    ...properties,
    ...(description && { description }),
    ...(!sameInAnyOrder(missing, shared) && { missingValues: ['', ...missing] }),
    ...(Object.values(constraints).some((value) => value !== undefined) && { constraints }),
  };
}

/** A key that was only guessed is no constraint. */
function primaryKey({ notes, isKeyDeclared }: Version, columns: readonly ColumnSurvey[], warn: Warn): string[] {
  const marked = keyColumns(notes).flatMap((name) => columns.find(({ field }) => field.name === name) ?? []);
  if (!isKeyDeclared && !marked.some(({ field }) => field.key)) return [];
  const names = marked.map(({ field }) => field.name);
  if (!marked.some(({ lacksValues, field }) => lacksValues && !field.required)) return names;
  warn(`the key ${few(names)} is left out, since it has blanks and a primaryKey may not`);
  return [];
}

/**
 * A reader of version 1 knows only the missing values of the whole schema. It needs a word such as `NA` there to read a
 * column of numbers at all, so the word is kept out only where it is a value of a typed column or of the key.
 */
function sharedMissing(columns: readonly ColumnSurvey[], key: readonly string[]): string[] {
  const isGuarded = (text: string): boolean =>
    columns.some(
      ({ real, survey, field }) => real.has(text) && (survey || key.includes(field.name) || readNumber(text)),
    );
  return unique(columns.flatMap(({ missing }) => [...missing])).filter((text) => !isGuarded(text.trim()));
}

/** A Table Schema, version 2, under which each cell has the value that the confirmed answers give it. It reads every row. */
export function writeTableSchema(version: Version, warn: Warn): object {
  const { table, notes } = version;
  const readings = planTable(table.columns, notes, true, 'UTC').columns.map(({ column }) => column);
  const markers = new Set(readings.flatMap(({ missing }) => missing.map((text) => text.trim())));
  const columns = fieldsOf(notes, table.columns).map(
    (field, at) => new ColumnSurvey(field, itemAt(readings, at), markers),
  );
  for (const cells of table.rows()) for (const [at, column] of columns.entries()) column.see(cells[at] ?? '');
  const key = primaryKey(version, columns, warn);
  const shared = sharedMissing(columns, key);
  return {
    fields: columns.map((column) => describeField(column, shared, warn)),
    ...(key.length > 0 && { primaryKey: key }),
    ...(shared.length > 0 && { missingValues: ['', ...shared] }),
  };
}
