import Big from 'big.js';
import { within } from '../errors.ts';
import type { InterpretedColumn } from '../formula/cells.ts';
import type { Interpretation, RowRules } from '../formula/evaluate.ts';
import { parseCondition } from '../formula/parse.ts';
import { type Aggregate, aggregatesIn, type Condition, columnsIn, type Formula } from '../formula/syntax.ts';
import { isDrift } from '../model/cause.ts';
import { columnsNamedBy, type Effect, USER_ZONE } from '../model/effects.ts';
import { isoTime, localClock, periodOf, type TimePhrase, timeFilter } from './period.ts';
import type { RelevantQuestion } from './relevance.ts';
import { type RowChoice, rowRules } from './row-rules.ts';
import { isPerspective } from './time-questions.ts';

/** What stays the same across the interpretations of one question. */
export interface Inputs {
  formula: Formula;
  columns: readonly string[];
  plain(name: string): InterpretedColumn;
  phrase: TimePhrase | undefined;
  timeColumn: string | undefined;
  zone: string;
  now: Date;
}

export interface ChosenEffect extends RelevantQuestion {
  effect: Effect;
}

/** An interpretation, with the options that filter its rows, and all its filters in words. */
export interface DescribedInterpretation extends Interpretation {
  filters: RowChoice[];
  described: string[];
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

/** The interpretation of a formula under one choice for each question that bears on it. */
export function interpret(choices: readonly ChosenEffect[], inputs: Inputs): DescribedInterpretation {
  const { formula, columns, phrase, now } = inputs;
  const measured = columnsIn(...aggregatesIn(formula.value).map(({ argument }) => argument));
  const subjects = ({ question }: ChosenEffect): string[] =>
    question.columns.length > 0 ? question.columns : measured;
  const swaps = new Map<string, string>();
  const rowChoices: RowChoice[] = [];
  let { zone, timeColumn } = inputs;

  for (const choice of choices) {
    const { effect, effects, question } = choice;
    const check = (source: string): Condition =>
      within(`the effect of question ${question.id}`, () => parseCondition(source, columns));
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
  const timeless = { column, rulesFor, filters, described, zone, localTime: localClock(zone) };
  if (!phrase || timeColumn === undefined) return timeless;
  const span = periodOf(phrase, now, zone);
  described.unshift(`${isoTime(span[0])} <= ${timeColumn} < ${isoTime(span[1])}`);
  return { ...timeless, period: timeFilter(timeColumn, span, column(timeColumn).zone) };
}
