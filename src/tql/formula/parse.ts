import type { TqlError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { columnCalled } from '../model/reference.ts';
import { nearest, shorten, unknownName } from '../wording.ts';
import {
  AGGREGATES,
  aggregatesIn,
  type ColumnValue,
  type Comparison,
  type Condition,
  DATE_PARTS,
  type DatePartName,
  type Expression,
  type Formula,
  isCondition,
  type Operator,
  type Value,
} from './syntax.ts';
import { formulaError, isKeyword, type Place, type Token, tokenize } from './tokens.ts';

const EXAMPLE = "a formula looks like SUM(amount WHERE status = 'paid') / COUNT(*)";
const FUNCTIONS = [...AGGREGATES, 'ROUND', ...DATE_PARTS];
const COMPARISONS: Record<string, Comparison> = {
  '=': '=',
  '==': '=',
  '!=': '!=',
  '<>': '!=',
  '<': '<',
  '<=': '<=',
  '>': '>',
  '>=': '>=',
};

export function parseFormula(source: string, columns: readonly string[]): Formula {
  return new Parser(source, columns, false).formula();
}

export function parseCondition(source: string, columns: readonly string[]): Condition {
  return new Parser(source, columns, true).wholeCondition();
}

/** A condition on a row, or a value of one, such as `price * units`. */
export function parseRowExpression(source: string, columns: readonly string[]): Expression {
  return new Parser(source, columns, true).wholeExpression();
}

/** Recursive descent. A bracket can hold a value or a condition, so each rule checks what it was given. */
class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(
    private readonly source: string,
    private readonly columns: readonly string[],
    /** Whether the parser is inside an aggregate or a condition, where columns have values. */
    private inRow: boolean,
  ) {
    this.tokens = tokenize(source);
  }

  formula(): Formula {
    const [value, written] = this.withText(() => this.value(() => this.sum()));
    if (aggregatesIn(value).length === 0) throw formulaError(this.source, 0, 'expected an aggregate', EXAMPLE);
    this.inRow = true;
    const before = this.groups();
    const where = this.accept('WHERE') ? this.withText(() => this.condition(() => this.or())) : undefined;
    const by = before.length > 0 ? before : this.groups();
    this.finish();
    return {
      value,
      where: where?.[0],
      by: by.map(([node]) => node),
      text: { value: written, where: where ? [where[1]] : [], by: by.map(([, text]) => text) },
    };
  }

  wholeExpression(): Expression {
    const node = this.or();
    this.finish();
    return node;
  }

  wholeCondition(): Condition {
    const condition = this.condition(() => this.or());
    this.finish();
    return condition;
  }

  private get token(): Token {
    return this.tokens[Math.min(this.position, this.tokens.length - 1)] as Token;
  }

  private fail(problem: string, token = this.token, hint = EXAMPLE): TqlError {
    return formulaError(this.source, token.start, problem, hint);
  }

  private place({ start }: Token): Place {
    return { source: this.source, start };
  }

  private withText<T>(parse: () => T): [node: T, text: string] {
    const { start } = this.token;
    return [parse(), this.source.slice(start, this.token.start).trimEnd()];
  }

  private groups(): [Value, string][] {
    if (this.accept('GROUP')) this.expect('BY');
    else if (!this.accept('BY')) return [];
    const groups: [Value, string][] = [];
    do groups.push(this.withText(() => this.value(() => this.sum())));
    while (this.accept(','));
    return groups;
  }

  private finish(): void {
    if (this.token.kind !== 'end') throw this.fail(`unexpected ${shorten(this.token.value)}`);
  }

  private accept(text: string): boolean {
    const { kind, value } = this.token;
    const matches = (kind === 'word' || kind === 'symbol') && value.toUpperCase() === text;
    if (matches) this.position++;
    return matches;
  }

  private expect(text: string): void {
    if (!this.accept(text)) throw this.fail(`expected ${text}`);
  }

  private nested<T>(parse: () => T): T {
    if (++this.depth > LIMITS.formulaDepth) {
      throw this.fail(
        `more than the limit of ${LIMITS.formulaDepth} levels of nesting`,
        this.token,
        'use fewer brackets',
      );
    }
    const node = parse();
    this.depth--;
    return node;
  }

  private asValue(node: Expression, token: Token): Value {
    if (isCondition(node)) throw this.fail('expected a value, not a condition', token);
    return node;
  }

  private asCondition(node: Expression): Condition {
    if (!isCondition(node)) throw this.fail('expected a comparison');
    return node;
  }

  private value(parse: () => Expression): Value {
    const { token } = this;
    return this.asValue(parse(), token);
  }

  private condition(parse: () => Expression): Condition {
    return this.asCondition(parse());
  }

  private joined(kind: 'and' | 'or', operand: () => Expression): Expression {
    const first = operand();
    const conditions: Condition[] = [];
    while (this.accept(kind.toUpperCase())) conditions.push(this.condition(operand));
    return conditions.length === 0 ? first : { kind, conditions: [this.asCondition(first), ...conditions] };
  }

  private or(): Expression {
    return this.joined('or', () => this.joined('and', () => this.not()));
  }

  private not(): Expression {
    if (!this.accept('NOT')) return this.comparison();
    return { kind: 'not', condition: this.nested(() => this.condition(() => this.not())) };
  }

  private comparison(): Expression {
    const left = this.sum();
    if (isCondition(left)) return left;
    const compare = (operator: Comparison): Condition => ({ kind: 'compare', operator, left, right: this.comparand() });
    const operator = this.token.kind === 'symbol' ? COMPARISONS[this.token.value] : undefined;
    if (operator) {
      this.position++;
      return compare(operator);
    }
    const isTest = this.accept('IS');
    const isNegated = this.accept('NOT');
    let condition: Condition;
    if (isTest) {
      this.expect('NULL');
      condition = { kind: 'null', value: left };
    } else if (this.accept('BETWEEN')) {
      const least = compare('>=');
      this.expect('AND');
      condition = { kind: 'and', conditions: [least, compare('<=')] };
    } else if (this.accept('IN')) {
      this.expect('(');
      condition = { kind: 'or', conditions: [compare('=')] };
      while (this.accept(',')) condition.conditions.push(compare('='));
      this.expect(')');
    } else if (this.accept('LIKE')) {
      condition = { kind: 'like', value: left, pattern: this.literal('text', "a pattern such as '%north%'") };
    } else if (isNegated) throw this.fail('expected IN, BETWEEN or LIKE');
    else return left;
    return isNegated ? { kind: 'not', condition } : condition;
  }

  private literal(kind: Token['kind'], expected: string): string {
    const { token } = this;
    if (token.kind !== kind) throw this.fail(`expected ${expected}`);
    this.position++;
    return token.value;
  }

  /** On the right of a comparison, a word that names no column is a text, as in `status=completed`. */
  private comparand(): Value {
    const { token } = this;
    const { kind, value } = token;
    const following = this.tokens[this.position + 1];
    const isAlone = following?.kind !== 'symbol' || /[),]/.test(following.value);
    if (
      (kind === 'name' || (kind === 'word' && !isKeyword(value))) &&
      isAlone &&
      columnCalled(this.columns, value) === undefined
    ) {
      this.position++;
      return { kind: 'text', at: this.place(token), text: value, nearColumn: nearest(value, this.columns) };
    }
    return this.value(() => this.sum());
  }

  private chain(operators: Operator[], operand: () => Expression): Expression {
    const { token } = this;
    const first = operand();
    const rest: [Operator, Value][] = [];
    for (;;) {
      const operator = operators.find((symbol) => this.accept(symbol));
      if (!operator) break;
      rest.push([operator, this.value(operand)]);
    }
    return rest.length === 0
      ? first
      : { kind: 'arithmetic', at: this.place(token), first: this.asValue(first, token), rest };
  }

  private sum(): Expression {
    return this.chain(['+', '-'], () => this.chain(['*', '/'], () => this.factor()));
  }

  private factor(): Expression {
    const at = this.place(this.token);
    if (this.accept('-')) {
      const operand = this.nested(() => this.value(() => this.factor()));
      return { kind: 'arithmetic', at, first: { kind: 'number', at, text: '0' }, rest: [['-', operand]] };
    }
    if (this.accept('(')) {
      const inner = this.nested(() => this.or());
      this.expect(')');
      return inner;
    }
    const { token } = this;
    const { kind, value } = token;
    if (kind === 'symbol' || kind === 'end' || (kind === 'word' && isKeyword(value)))
      throw this.fail('expected a value');
    this.position++;
    if (kind === 'number' || (kind === 'text' && this.inRow)) return { kind, at, text: value };
    const isCall = kind === 'word' && this.token.kind !== 'text' && /^(\(|distinct)$/i.test(this.token.value);
    return isCall ? this.nested(() => this.call(token)) : this.column(token);
  }

  private call(token: Token): Value {
    const name = token.value.toUpperCase();
    const part = DATE_PARTS.find((known) => known === name);
    if (part) return this.datePart(part, token);
    return name === 'ROUND' ? this.round(token) : this.aggregate(token);
  }

  private datePart(name: DatePartName, token: Token): Value {
    if (!this.inRow) throw this.fail(`${name} is of one row`, token, `write MAX(${name}(day)), or … BY ${name}(day)`);
    this.expect('(');
    const argument = this.factor();
    if (argument.kind !== 'column') throw this.fail(`${name} takes a column of dates`, token);
    this.expect(')');
    return { kind: 'part', at: this.place(token), name, argument };
  }

  private round(token: Token): Value {
    this.expect('(');
    const argument = this.value(() => this.sum());
    const places = this.accept(',')
      ? (this.accept('-') ? '-' : '') + this.literal('number', 'a number of places')
      : '0';
    if (!/^-?\d\d?$/.test(places)) throw this.fail('ROUND takes up to 99 whole places', token, 'write ROUND(x, 2)');
    this.expect(')');
    return { kind: 'round', at: this.place(token), argument, places: Number(places) };
  }

  private column(token: Token): ColumnValue {
    if (!this.inRow) throw this.fail(`expected an aggregate around ${shorten(token.value)}`, token);
    const name = columnCalled(this.columns, token.value);
    if (name !== undefined) return { kind: 'column', at: this.place(token), name };
    const { message, hint } = unknownName('column', token.value, this.columns);
    throw this.fail(message, token, hint);
  }

  private aggregate(token: Token): Value {
    const name = AGGREGATES.find((known) => known === token.value.toUpperCase());
    if (!name) {
      const close = nearest(token.value, FUNCTIONS);
      throw this.fail(
        `no function ${shorten(token.value)}`,
        token,
        close ? `did you mean ${close}?` : `use ${FUNCTIONS.join(', ')}`,
      );
    }
    if (this.inRow) throw this.fail('an aggregate cannot stand inside another, or in a condition', token);
    const distinctFirst = this.accept('DISTINCT');
    this.expect('(');
    const distinct = distinctFirst || this.accept('DISTINCT');
    if (distinct && name !== 'COUNT') throw this.fail('DISTINCT goes only with COUNT', token);
    this.inRow = true;
    const countsRows = name === 'COUNT' && !distinct && (this.accept('*') || /^(\)|where)$/i.test(this.token.value));
    const argument = countsRows ? undefined : this.value(() => this.sum());
    const where = this.accept('WHERE') ? this.condition(() => this.or()) : undefined;
    this.inRow = false;
    this.expect(')');
    return { kind: 'aggregate', at: this.place(token), name, distinct, argument, where };
  }
}
