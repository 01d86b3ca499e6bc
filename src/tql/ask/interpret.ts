import type { DateTime } from 'luxon';
import type { Span } from '../english/periods.ts';
import { bareTime, dateCondition } from '../english/placement.ts';
import type { Interpretation, RowRules } from '../formula/evaluate.ts';
import { type Aggregate, aggregatesIn, columnsIn } from '../formula/syntax.ts';
import { quoteName } from '../formula/tokens.ts';
import { writeFormula } from '../formula/write.ts';
import { type ChosenEffect, chooseColumns, type PlainColumns } from './columns.ts';
import type { Understanding } from './given.ts';
import { inZone, isoTime, isUtc, localClock, timeFilter } from './period.ts';
import { type RowChoice, rowChoicesOf, rowRules } from './row-rules.ts';

/** One reading of a question's words, with what is known of the table before any option is chosen. */
export interface Inputs extends PlainColumns, Pick<Understanding, 'formula' | 'source' | 'period'> {
  columns: readonly string[];
  timeColumn: string | undefined;
  /** The columns whose times name their zone. */
  withOffsets: readonly string[];
}

/** An interpretation, with the options that filter its rows, and all its filters in words. */
export interface DescribedInterpretation extends Interpretation {
  filters: RowChoice[];
  described: string[];
  /** The formula with its period: as this interpretation places it, and in bare days, which leave the zone open. */
  written: string;
  general: string;
}

function describe(column: string, { start, end, months }: Span): string {
  if (months) return dateCondition(quoteName(column), { months });
  return [start && `${isoTime(start)} <=`, column, end && `< ${isoTime(end)}`].filter(Boolean).join(' ');
}

/** Adds a period to an interpretation whose days are those of `zone`. */
function withPeriod(timeless: DescribedInterpretation, name: string, inputs: Inputs): DescribedInterpretation {
  const { period, formula, withOffsets } = inputs;
  if (!period) return timeless;
  const { zone, column, described } = timeless;
  const span = period.span(zone);
  const dataZone = period.isRelative ? column(name).zone : undefined;
  const filter = timeFilter(name, span, dataZone);
  if (period.yields) {
    const outside = `the formula's own filter on ${name.trim()} was used, and it takes rows outside "${period.text}"`;
    return { ...timeless, period: { ...filter, outside } };
  }
  const write = (edges: Span, time = bareTime): string =>
    writeFormula({ ...formula.text, where: [...formula.text.where, dateCondition(quoteName(name), edges, time)] });
  const exact = (moment: DateTime): string => {
    if (withOffsets.includes(name)) return isUtc(zone) && isUtc(inputs.zone) ? bareTime(moment) : isoTime(moment);
    return bareTime(dataZone ? inZone(moment.toJSDate(), dataZone) : moment);
  };
  return {
    ...timeless,
    period: filter,
    described: [describe(name, span), ...described],
    written: write(span, exact),
    general: write(period.span(inputs.zone)),
  };
}

/** The interpretation of a formula under one choice for each question that bears on it. */
export function interpret(choices: readonly ChosenEffect[], inputs: Inputs): DescribedInterpretation {
  const { formula, source, columns, period } = inputs;
  const measured = columnsIn(...aggregatesIn(formula.value).map(({ argument }) => argument));
  const rowChoices = rowChoicesOf(choices, columns);
  const { swapped, column, zone } = chooseColumns(choices, inputs, measured);
  const timeColumn = choices.flatMap(({ effect }) => (effect.kind === 'time' ? effect.name : [])).at(-1);
  const rulesFor = (node: Aggregate): RowRules => rowRules(formula, node, rowChoices, swapped);
  const applied = aggregatesIn(formula.value).flatMap((node) => rulesFor(node).filters);
  const filters = rowChoices.filter(({ condition }) => condition && applied.includes(condition));
  const described = filters.flatMap(({ effect }) => (effect.kind === 'where' ? effect.condition : []));
  const localTime = localClock(zone);
  const timeless = { formula, column, rulesFor, filters, described, zone, localTime, written: source, general: source };
  const timed = period?.column ?? timeColumn ?? inputs.timeColumn;
  return timed === undefined ? timeless : withPeriod(timeless, timed, inputs);
}
