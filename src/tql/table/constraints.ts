import Big from 'big.js';
import { isConfirmed } from '../model/authorship.ts';
import { cell, isTrue, type Notes, type Row } from '../model/facets.ts';
import { keyColumns } from '../model/key.ts';
import { enumValues, isTypeUnstated, readingOf, stated } from '../model/structure.ts';
import { DAY, wallTime } from '../values/calendar.ts';
import { clockIn, flagIn, isMissing, momentIn, numberIn } from '../values/cell.ts';
import { readDate } from '../values/dates.ts';
import { readNumber } from '../values/numbers.ts';
import type { ColumnReading } from '../values/reading.ts';
import type { Table } from './table.ts';

/** A cell that breaks a confirmed row of `@structure`. `rule` names that row's field, or `column` if it is missing. */
export interface Violation {
  /** From 0; null where the whole column is at fault. */
  row: number | null;
  column: string;
  value: string;
  rule: string;
  expected: string;
}

type Rule = (text: string) => string | undefined;

export function hasConstraints(notes: Notes): boolean {
  return notes.structure.rows.some(isConfirmed);
}

export function* violations(table: Table, notes: Notes): Generator<Violation> {
  const confirmed = notes.structure.rows.filter(isConfirmed);
  const checks = confirmed.map((spec) => ({
    spec,
    at: table.columns.indexOf(cell(spec, 'column')),
    rule: ruleOf(spec),
  }));
  for (const { spec } of checks.filter(({ at }) => at < 0)) {
    yield { row: null, column: cell(spec, 'column'), value: '', rule: 'column', expected: 'present' };
  }
  const present = checks.filter(({ at }) => at >= 0);
  if (present.length === 0) return;
  const key = present.some(({ spec }) => isTrue(cell(spec, 'key'))) ? keyColumns(notes) : [];
  const keyAt = key.map((name) => table.columns.indexOf(name));
  const seen = new SeenKeys();
  let row = 0;
  for (const cells of table.rows()) {
    for (const { spec, at, rule } of present) {
      const value = cells[at] ?? '';
      const broken = rule(value);
      if (broken) yield { row, column: cell(spec, 'column'), value, rule: broken, expected: cell(spec, broken) };
    }
    const values = keyAt.map((at) => cells[at]);
    if (key.length > 0 && seen.repeats(JSON.stringify(values))) {
      yield { row, column: key.join(', '), value: values.join(', '), rule: 'key', expected: 'unique' };
    }
    row++;
  }
}

/** One `Set` cannot hold more than 2^24 entries. */
class SeenKeys {
  private readonly sets = [new Set<string>()];

  repeats(key: string): boolean {
    if (this.sets.some((set) => set.has(key))) return true;
    if (this.sets[0]?.add(key).size === 2 ** 23) this.sets.unshift(new Set());
    return false;
  }
}

function ruleOf(spec: Row): Rule {
  const format = readingOf(spec);
  const allowsNull = stated(spec, 'nullAllowed') === '' || isTrue(stated(spec, 'nullAllowed'));
  const valueRule = { number: numberRule, date: dateRule, time: clockRule, text: textRule }[format.kind](spec, format);
  const isTyped = !isTypeUnstated(spec);
  return (text) => {
    if (!isMissing(text, format)) return isTyped ? valueRule(text) : undefined;
    return allowsNull ? undefined : 'nullAllowed';
  };
}

function numberRule(spec: Row, reading: ColumnReading): Rule {
  const [least, greatest] = ['minValue', 'maxValue'].map((name) => readNumber(stated(spec, name))?.point);
  const isWhole = /^int/i.test(cell(spec, 'dataType'));
  return (text) => {
    const digits = numberIn(text, reading);
    if (digits === undefined) return 'dataType';
    const value = new Big(digits);
    if (isWhole && !value.round().eq(value)) return 'dataType';
    if (least !== undefined && value.lt(least)) return 'minValue';
    return greatest !== undefined && value.gt(greatest) ? 'maxValue' : undefined;
  };
}

function dateRule(spec: Row, reading: ColumnReading): Rule {
  const { order } = reading;
  const bound = (name: string, slack: number): number | undefined => {
    const date = readDate(stated(spec, name));
    const time = date && wallTime(date, order);
    return time !== undefined && date?.time === undefined ? time + slack : time;
  };
  const least = bound('minValue', 0);
  const greatest = bound('maxValue', DAY - 1);
  const format = stated(spec, 'format');
  return (text) => {
    const moment = momentIn(text, reading);
    const date = moment?.date ?? readDate(text);
    if (!date) return 'dataType';
    const time = moment?.wall;
    const isIso = date.pattern === 'YYYY-MM-DD';
    if (order && !format.includes(', ') && (time === undefined || isIso)) return 'format';
    if (/^(ISO ?8601|YYYY-MM-DD)[^,]*$/.test(format) && !isIso) return 'format';
    if (format.includes('+TZ') && date.offset === undefined) return 'format';
    if (time !== undefined && time < (least ?? time)) return 'minValue';
    return time !== undefined && time > (greatest ?? time) ? 'maxValue' : undefined;
  };
}

function clockRule(): Rule {
  return (text) => (clockIn(text) === undefined ? 'dataType' : undefined);
}

function textRule(spec: Row, reading: ColumnReading): Rule {
  const allowed = enumValues(spec);
  const isBoolean = /^bool/i.test(cell(spec, 'dataType'));
  const isFlag = (text: string): boolean =>
    reading.flags ? flagIn(text, reading) !== undefined : /^(true|false|yes|no|[01tfyn])$/i.test(text);
  return (written) => {
    const text = written.trim();
    if (isBoolean && !isFlag(text)) return 'dataType';
    return allowed.length > 0 && !allowed.includes(text) ? 'format' : undefined;
  };
}
