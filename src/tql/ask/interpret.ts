import Big from 'big.js';
import type { DateTime } from 'luxon';
import type { Span } from '../english/periods.ts';
import { bareTime, dateCondition } from '../english/placement.ts';
import { within } from '../errors.ts';
import type { InterpretedColumn } from '../formula/cells.ts';
import type { Interpretation, RowRules } from '../formula/evaluate.ts';
import { parseCondition } from '../formula/parse.ts';
import { type Aggregate, aggregatesIn, type Condition, columnsIn } from '../formula/syntax.ts';
import { quoteName } from '../formula/tokens.ts';
import { writeFormula } from '../formula/write.ts';
import { isDrift } from '../model/cause.ts';
import { columnsNamedBy, type Effect, USER_ZONE } from '../model/effects.ts';
import type { Understanding } from './given.ts';
import { inZone, isoTime, isUtc, localClock, timeFilter } from './period.ts';
import type { RelevantQuestion } from './relevance.ts';
import { type RowChoice, rowRules } from './row-rules.ts';
import { isPerspective } from './time-questions.ts';

/** One reading of a question's words, with what is known of the table before any option is chosen. */
export interface Inputs extends Pick<Understanding, 'formula' | 'source' | 'period'> {
  columns: readonly string[];
  plain(name: string): InterpretedColumn;
  timeColumn: string | undefined;
  zone: string;
  /** The columns whose times name their zone. */
  withOffsets: readonly string[];
}

export interface ChosenEffect extends RelevantQuestion {
  effect: Effect;
}

/** An interpretation, with the options that filter its rows, and all its filters in words. */
export interface DescribedInterpretation extends Interpretation {
  filters: RowChoice[];
  described: string[];
  /** The formula with its period: as this interpretation places it, and in bare days, which leave the zone open. */
  written: string;
  general: string;
}

function adjust(reading: InterpretedColumn, effect: Effect, zone: string): InterpretedColumn {
  switch (effect.kind) {
    case 'times':
      return { ...reading, factor: new Big(reading.factor).times(effect.factor).toFixed() };
    case 'order':
      return { ...reading, order: effect.order };
    case 'decimal':
      if (effect.mark === 'both') return { ...reading, kind: 'number', takesBothMarks: true };
      return { ...reading, kind: 'number', mark: effect.mark, isMarkOpen: false };
    case 'years':
      return { ...reading, firstYear: effect.first };
    case 'dates':
      return { ...reading, kind: 'date', count: effect.count, risesAsNumber: true };
    case 'negative':
      return { ...reading, negative: effect.side };
    case 'unit':
      return { ...reading, only: effect.unit };
    case 'bound':
      return { ...reading, bound: effect.bound };
    case 'missing':
      return { ...reading, missing: [...reading.missing, ...effect.values] };
    case 'same':
      return { ...reading, same: [...reading.same, ...effect.pairs] };
    case 'zone':
      return { ...reading, zone: effect.zone === USER_ZONE ? zone : effect.zone };
    default:
      return reading;
  }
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
  const subjects = ({ question }: ChosenEffect): string[] =>
    question.columns.length > 0 ? question.columns : measured;
  const swaps = new Map<string, string>();
  const rowChoices: RowChoice[] = [];
  let { zone, timeColumn } = inputs;

  for (const choice of choices) {
    const { effect, effects, question } = choice;
    const check = (text: string): Condition =>
      within(`the effect of question ${question.id}`, () => parseCondition(text, columns));
    for (const name of columnsNamedBy(effect)) check(`"${name.replaceAll('"', '""')}" IS NULL`);
    rowChoices.push({ question, effect, condition: effect.kind === 'where' ? check(effect.condition) : undefined });
    if (effect.kind === 'time' || effect.kind === 'column') {
      const rivals = effects.flatMap((other) => (other?.kind === 'column' ? other.name : []));
      const replaced = rivals.some((name) => measured.includes(name)) ? rivals : subjects(choice);
      if (effect.kind === 'time') timeColumn = effect.name;
      else for (const name of replaced) swaps.set(name, effect.name);
    } else if (effect.kind === 'zone' && isPerspective(question) && effect.zone !== USER_ZONE) zone = effect.zone;
  }

  const swapped = (name: string): string => swaps.get(name) ?? name;
  const rulesFor = (node: Aggregate): RowRules => rowRules(formula, node, rowChoices, swapped);
  const applied = aggregatesIn(formula.value).flatMap((node) => rulesFor(node).filters);
  const filters = rowChoices.filter(({ condition }) => condition && applied.includes(condition));
  const described = filters.flatMap(({ effect }) => (effect.kind === 'where' ? effect.condition : []));
  const column = (written: string): InterpretedColumn => {
    const name = swapped(written);
    const about = choices.filter((choice) => !isPerspective(choice.question) && subjects(choice).includes(name));
    // If a definition changes from thousands to millions, the later question replaces the earlier one.
    const scales = about.filter(({ question }) => question.type === 'unit_scale' && !isDrift(question.cause));
    const current = about.filter((choice) => !scales.slice(0, -1).includes(choice));
    return current.reduce((reading, { effect }) => adjust(reading, effect, inputs.zone), inputs.plain(name));
  };
  const localTime = localClock(zone);
  const timeless = { formula, column, rulesFor, filters, described, zone, localTime, written: source, general: source };
  const timed = period?.column ?? timeColumn;
  return timed === undefined ? timeless : withPeriod(timeless, timed, inputs);
}
