import Big from 'big.js';
import type { InterpretedColumn } from '../formula/cells.ts';
import { isDrift } from '../model/cause.ts';
import { type Effect, USER_ZONE } from '../model/effects.ts';
import type { RelevantQuestion } from './relevance.ts';
import { isPerspective } from './time-questions.ts';

export interface ChosenEffect extends RelevantQuestion {
  effect: Effect;
}

/** What is known of a table's columns before any option is chosen. */
export interface PlainColumns {
  plain(name: string): InterpretedColumn;
  /** The asker's. */
  zone: string;
}

export interface ChosenColumns {
  /** The column that is read in place of one that is named. */
  swapped(name: string): string;
  column(name: string): InterpretedColumn;
  /** The zone whose days count. */
  zone: string;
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

/** How columns are read under some options. A question that names no column is about those that are `measured`. */
export function chooseColumns(
  choices: readonly ChosenEffect[],
  { plain, zone: askersZone }: PlainColumns,
  measured: readonly string[] = [],
): ChosenColumns {
  const subjects = ({ question }: ChosenEffect): readonly string[] =>
    question.columns.length > 0 ? question.columns : measured;
  const swaps = new Map<string, string>();
  let zone = askersZone;
  for (const choice of choices) {
    const { effect, effects, question } = choice;
    if (effect.kind === 'zone' && isPerspective(question) && effect.zone !== USER_ZONE) zone = effect.zone;
    if (effect.kind !== 'column') continue;
    const rivals = effects.flatMap((other) => (other?.kind === 'column' ? other.name : []));
    const replaced = rivals.some((name) => measured.includes(name)) ? rivals : subjects(choice);
    for (const name of replaced) swaps.set(name, effect.name);
  }
  const swapped = (name: string): string => swaps.get(name) ?? name;
  const column = (written: string): InterpretedColumn => {
    const name = swapped(written);
    const about = choices.filter((choice) => !isPerspective(choice.question) && subjects(choice).includes(name));
    // If a definition changes from thousands to millions, the later question replaces the earlier one.
    const scales = about.filter(({ question }) => question.type === 'unit_scale' && !isDrift(question.cause));
    const current = about.filter((choice) => !scales.slice(0, -1).includes(choice));
    return current.reduce((reading, { effect }) => adjust(reading, effect, askersZone), plain(name));
  };
  return { swapped, column, zone };
}
