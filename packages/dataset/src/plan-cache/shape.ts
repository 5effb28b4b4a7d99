import {
  DROPPED,
  type ExpressionNode,
  type Node,
  type SelectNode,
  type ValueType,
} from '@relset/sql-ast/plugin';
import { chosenServerOf } from '../database/chosen-servers.js';

/** A larger query costs more to run than to compile, and seldom comes twice. */
const MOST_TOKENS = 2000;

/** Stands for what differs from call to call. */
const ANY = Symbol();
const MINUS_ZERO = Symbol();

/** Whether a node is a single test, which has its parentheses or needs none whatever its values are. */
export function isTest({ kind }: Node): boolean {
  return (
    kind === 'compare' ||
    kind === 'match' ||
    kind === 'in' ||
    kind === 'is' ||
    kind === 'between' ||
    kind === 'pattern'
  );
}

/** Whether a node brings tables of its own into a condition. */
export function isQuery({ kind }: Node): boolean {
  return kind === 'select' || kind === 'compound' || kind === 'values' || kind === 'from';
}

/**
 * A query as a list of tokens, which two queries share if they differ only in the values of their `conditions`. Those
 * are the single tests of WHERE and ON that hold a value and no subquery. Every other value is a token.
 */
export class Shape {
  /** False once it has met something that no token can stand for. */
  known = true;
  /** Whether a delayed value or a placeholder stands outside the conditions. */
  defers = false;
  /** Whether a value or a function outside the conditions is a token, the limit aside. */
  hasValues = false;
  /** Inside a test: what has been found in it. */
  #test: 'nothing' | 'value' | 'query' | undefined = undefined;
  #origins: symbol[] | undefined = undefined;

  constructor(
    private readonly sharded: boolean,
    readonly tokens: unknown[] = [],
    readonly conditions: ExpressionNode[] = [],
  ) {}

  /** A shape that goes on from this one, with one token in place of all that it has so far. */
  continued(token: object): Shape {
    const shape = new Shape(this.sharded, [token], this.conditions.slice());
    shape.#origins = this.#origins?.slice();
    return shape;
  }

  query(select: SelectNode): void {
    const { columns, joins, pinned, order, group, distinct, limit } = select;
    this.#list(select.with);
    this.#any(select.from);
    this.tokens.push(joins.length, pinned.length);
    for (let i = 0; i < joins.length; i++) {
      const join = joins[i]!;
      this.tokens.push(join.type);
      this.#node(join.source);
      this.#any(join.using);
      this.#condition(join.on);
    }
    for (let i = 0; i < pinned.length; i++) this.#condition(pinned[i]!);
    this.#condition(select.where);
    this.#any(columns);
    this.#any(distinct);
    this.#list(group);
    this.#any(select.having);
    this.#list(order);
    if (limit?.kind === 'value' && typeof limit.value === 'number') this.tokens.push(limit.value);
    else this.#any(limit);
    this.#any(select.offset);
    this.#any(select.lock);
    if (!columns || (order.length === 0 && group.length === 0 && !distinct)) return;
    // A term that is the very node that is selected goes by its position.
    for (const term of [...order.map(({ value }) => value), ...group, ...(distinct ?? [])])
      this.tokens.push(columns.findIndex((item) => item.kind === 'selection' && item.value === term));
  }

  #condition(condition: ExpressionNode | null): void {
    const { tokens } = this;
    if (condition === null || condition === DROPPED) return void tokens.push(condition);
    if (tokens.length > MOST_TOKENS) this.known = false;
    if (!this.known) return;
    const { kind } = condition;
    if (kind === 'logic') {
      tokens.push(kind, condition.operator, condition.items.length);
      for (let i = 0; i < condition.items.length; i++) this.#condition(condition.items[i]!);
    } else if (kind === 'not') {
      tokens.push(kind);
      this.#condition(condition.operand);
    } else if (!isTest(condition) && kind !== 'raw' && kind !== 'custom' && kind !== 'delay') {
      this.#node(condition);
    } else {
      const start = tokens.length;
      if (this.#scan(condition) === 'value') {
        // Where one node stood twice, two different ones cannot take its places.
        const index = this.conditions.indexOf(condition);
        tokens.push(ANY, index < 0 ? this.conditions.push(condition) - 1 : index);
      } else {
        // It is not rendered anew, so all of it counts, down to the scale of a cast.
        tokens.length = start;
        this.#node(condition);
      }
    }
  }

  #scan(test: ExpressionNode): 'nothing' | 'value' | 'query' {
    this.#test = 'nothing';
    this.#node(test);
    const found = this.#test;
    this.#test = undefined;
    return found;
  }

  #node(node: Node): void {
    const { tokens } = this;
    if (tokens.length > MOST_TOKENS) this.known = false;
    if (!this.known || this.#test === 'query') return;
    if (this.#test && isQuery(node)) return void (this.#test = 'query');
    tokens.push(node.kind);
    if (this.sharded) tokens.push(chosenServerOf(node));
    switch (node.kind) {
      case 'column':
        return void tokens.push(node.table, node.property, node.name, node.type, node.owner);
      case 'value':
        this.#type(node.type);
        return this.#test ? void (this.#test = 'value') : this.#value(node.value);
      case 'compare':
        tokens.push(node.operator, node.ifOpen);
        this.#node(node.left);
        return this.#node(node.right);
      case 'table':
        tokens.push(node.definition, node.schema, node.name, node.alias);
        return this.#list(node.scopes);
      case 'order':
        tokens.push(node.descending, node.nulls);
        return this.#node(node.value);
      case 'selection':
        tokens.push(node.name);
        return this.#node(node.value);
      case 'select':
        return this.query(node);
      case 'delay':
      case 'placeholder':
        if (this.#test) this.#test = 'value';
        else this.defers = true;
        return this.#fields(node);
      default:
        return this.#fields(node);
    }
  }

  #fields(node: object): void {
    for (const name in node) {
      const value = (node as Record<string, unknown>)[name];
      if (name === 'kind' || value === undefined) continue;
      this.tokens.push(name);
      if (name === 'type' || name === 'returns') this.#type(value as ValueType | string);
      else if (name === 'origin') this.#origin(value as symbol);
      else if (name === 'data') this.known = false;
      else this.#any(value);
    }
    this.tokens.push(ANY);
  }

  #list(items: readonly unknown[]): void {
    this.tokens.push(items.length);
    for (let i = 0; i < items.length && this.known; i++) this.#any(items[i]);
  }

  #any(value: unknown): void {
    if (this.tokens.length > MOST_TOKENS) this.known = false;
    else if (typeof value === 'function') this.#function(value);
    else if (typeof value !== 'object' || value === null) this.tokens.push(value);
    else if (Array.isArray(value)) this.#list(value);
    else if ('kind' in value) this.#node(value as Node);
    else this.#fields(value);
  }

  #function(value: unknown): void {
    if (this.#test === 'nothing') this.#test = 'value';
    if (this.#test) return;
    this.hasValues = true;
    this.tokens.push(value);
  }

  /** A test is rendered anew each time, so a type that was made for this call need not be the same object. */
  #type(type: ValueType | string | undefined): void {
    if (this.#test && typeof type === 'object') this.tokens.push(type.family, type.storedAs);
    else this.tokens.push(type);
  }

  #value(value: unknown): void {
    this.hasValues = true;
    if (Object(value) === value || Number.isNaN(value)) this.known = false;
    this.tokens.push(Object.is(value, -0) ? MINUS_ZERO : value);
  }

  /** Each call of `as()` makes a new symbol. What counts is which of them are the same. */
  #origin(origin: symbol): void {
    const origins = (this.#origins ??= []);
    if (!origins.includes(origin)) origins.push(origin);
    this.tokens.push(origins.indexOf(origin));
  }
}
