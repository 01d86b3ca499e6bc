import type { TqlError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { columnCalled } from '../model/reference.ts';
import { nearest, shorten, unknownName } from '../wording.ts';
import {
  AGGREGATES,
  aggregatesIn,
  type Comparison,
  type Condition,
  type Expression,
  type Formula,
  type Operator,
  type Value,
} from './syntax.ts';
import { formulaError, isKeyword, type Place, type Token, tokenize } from './tokens.ts';

const EXAMPLE = "a formula looks like SUM(amount WHERE status = 'paid') / COUNT(*)";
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

function isCondition(node: Expression): node is Condition {
  return ['compare', 'null', 'not', 'and', 'or'].includes(node.kind);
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
    const value = this.value(() => this.sum());
    if (aggregatesIn(value).length === 0) throw formulaError(this.source, 0, 'expected an aggregate', EXAMPLE);
    this.inRow = true;
    const where = this.accept('WHERE') ? this.condition(() => this.or()) : undefined;
    this.finish();
    return { value, where };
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
    } else if (isNegated) throw this.fail('expected IN or BETWEEN');
    else return left;
    return isNegated ? { kind: 'not', condition } : condition;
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
    return isCall ? this.nested(() => this.aggregate(token)) : this.column(token);
  }

  private column(token: Token): Value {
    if (!this.inRow) throw this.fail(`expected an aggregate around ${shorten(token.value)}`, token);
    const name = columnCalled(this.columns, token.value);
    if (name !== undefined) return { kind: 'column', at: this.place(token), name };
    const { message, hint } = unknownName('column', token.value, this.columns);
    throw this.fail(message, token, hint);
  }

  private aggregate(token: Token): Value {
    const name = AGGREGATES.find((known) => known === token.value.toUpperCase());
    if (!name) {
      const close = nearest(token.value, AGGREGATES);
      throw this.fail(
        `no function ${shorten(token.value)}`,
        token,
        close ? `did you mean ${close}?` : `use ${AGGREGATES.join(', ')}`,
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
