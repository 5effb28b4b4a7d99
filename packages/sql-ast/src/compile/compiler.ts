import type { Dialect } from '../dialects/dialect.js';
import { deeper } from '../nodes/depth.js';
import type { ExpressionNode } from '../nodes/expression-nodes.js';
import { inferType } from '../nodes/infer-type.js';
import type { Scope } from '../nodes/scope.js';
import type { QueryNode, TableNode } from '../nodes/statement-nodes.js';
import { tokenize } from '../text/lexer.js';
import type { DriverValue, ValueType } from '../values/value-type.js';
import { isNormalColumn } from './columns.js';
import { isCompound, renderExpression } from './expressions.js';
import { type Grouped, renderGrouped } from './grouped.js';
import { quoteName } from './identifiers.js';
import { originsOf, type TableColumn } from './native-types.js';
import type { Context } from './renderer.js';

/** A place in a statement's SQL where one watched condition stands. */
export interface Hole {
  readonly condition: ExpressionNode;
  readonly text: string;
  /** Which of the statement's values it bound. */
  readonly start: number;
  readonly end: number;
  /** Renders another condition as if it stood here, and appends its values to those before it. */
  render(condition: ExpressionNode, values: DriverValue[]): string;
}

/** The state of one pass over one statement. */
export class Compiler implements Context {
  scope: Scope | undefined = undefined;
  /** Set on meeting a delayed value or a placeholder: the pass is then thrown away. */
  deferred = false;
  /** Above zero inside hand-written SQL, whose tables the compiler cannot see. */
  templates = 0;
  /** The SQL before the template that is being written, where it stands inside another. */
  beforeTemplate = '';
  /** The table whose columns go without a qualifier, as they must in DDL. */
  bare: TableNode | undefined = undefined;
  /** The table that goes by its real name rather than its alias. */
  unaliased: TableNode | undefined = undefined;
  /** Parameters by value, where the database must see that two expressions are the same. */
  shared: Map<string, string> | undefined = undefined;
  /** In HAVING and ORDER BY. */
  grouped: Grouped | undefined = undefined;
  /** The table of an insert, where a subquery cannot read it as it is. */
  inserted: TableNode | undefined = undefined;
  /** The body of the recursive CTE that is being written. */
  recursion: QueryNode | undefined = undefined;
  /** In the default of a column, or the expression of a generated one. */
  computesColumn = false;
  /** The conditions whose places are noted in `holes`. */
  watched: ReadonlySet<ExpressionNode> | undefined = undefined;
  /** Undefined once a watched condition has had an effect on the SQL outside its own place. */
  holes: Hole[] | undefined = undefined;
  /** The columns whose native types the dialect has asked for. */
  doubts: TableColumn[] | undefined = undefined;
  reportedType: ((column: TableColumn) => ValueType | undefined) | undefined = undefined;
  #depth = 0;

  constructor(
    readonly dialect: Dialect,
    public inline: boolean,
    readonly emptyListNulls: boolean,
    readonly values: DriverValue[] = [],
  ) {}

  get inDefinition(): boolean {
    return this.bare !== undefined && !this.computesColumn;
  }

  get keepsTypes(): boolean {
    return this.inline || this.recursion !== undefined;
  }

  render(node: ExpressionNode, type?: ValueType): string {
    const start = this.values.length;
    const earlier = this.holes?.length;
    this.descend();
    const text = this.grouped
      ? renderGrouped(this, this.grouped, node, () => renderExpression(this, node, type))
      : renderExpression(this, node, type);
    this.ascend();
    if (this.watched?.has(node)) {
      // A watched condition inside this one is replaced with it, and must not bind its values a second time.
      this.holes?.splice(earlier!);
      this.#note(node, type, text, start);
    }
    return text;
  }

  #note(condition: ExpressionNode, type: ValueType | undefined, text: string, start: number): void {
    if (this.shared || this.inline) this.holes = undefined;
    const { dialect, emptyListNulls, scope, templates, recursion } = this;
    const render = (other: ExpressionNode, values: DriverValue[]): string => {
      const c = new Compiler(dialect, false, emptyListNulls, values);
      c.scope = scope;
      c.templates = templates;
      c.recursion = recursion;
      return renderExpression(c, other, type);
    };
    this.holes?.push({ condition, text, start, end: this.values.length, render });
  }

  operand(node: ExpressionNode, type?: ValueType): string {
    return isCompound(node) ? `(${this.render(node, type)})` : this.render(node, type);
  }

  list(nodes: readonly ExpressionNode[]): string {
    return nodes.map((node) => this.render(node)).join(', ');
  }

  identifier(name: string): string {
    return quoteName(this.dialect, name);
  }

  bind(value: DriverValue, place = ''): string {
    if (this.inline) return this.dialect.literal(value);
    const key = this.shared && typeof value !== 'object' ? `${place}\0${typeof value}\0${value}` : undefined;
    const earlier = key === undefined ? undefined : this.shared!.get(key);
    if (earlier) return earlier;
    const count = this.values.push(value);
    if (!this.dialect.numberedParameters) return '?';
    if (key !== undefined) this.shared!.set(key, `$${count}`);
    return `$${count}`;
  }

  repeat(text: string): string {
    if (this.inline || this.dialect.numberedParameters || !text.includes('?')) return text;
    const count = [...tokenize(text, this.dialect)].filter(({ kind }) => kind === 'parameter').length;
    for (const value of this.values.slice(this.values.length - count)) this.values.push(value);
    return text;
  }

  typeOf(node: ExpressionNode): ValueType | undefined {
    const inSubquery = this.scope?.from?.kind === 'subquery' || this.scope?.joins.length;
    return node.kind === 'column' && !inSubquery ? node.type : inferType(node, this.scope);
  }

  nativeTypeOf(node: ExpressionNode): string | undefined {
    const origins = this.inline ? [] : originsOf(node, this.scope);
    if (origins.length > 0) (this.doubts ??= []).push(...origins);
    return this.reportedType && origins.map(this.reportedType).find(Boolean)?.nativeType;
  }

  isNormal(node: ExpressionNode): boolean {
    return isNormalColumn(this, node);
  }

  /** Whether two nodes have the same SQL and values. */
  isSame(a: ExpressionNode, b: ExpressionNode): boolean {
    const probe = new Compiler(this.dialect, true, this.emptyListNulls);
    probe.scope = this.scope;
    probe.watched = this.watched;
    probe.holes = [];
    const same = a === b || probe.render(a) === probe.render(b);
    if (!probe.holes) this.holes = undefined;
    return same;
  }

  /** Renders with other sources in scope. */
  within(scope: Scope | undefined, render: () => string): string {
    const outer = this.scope;
    this.scope = scope;
    const text = render();
    this.scope = outer;
    return text;
  }

  /** Renders as DDL needs it: values as literals, and one table's columns without a qualifier. */
  asDefinition(table: TableNode | undefined, render: () => string): string {
    const { inline, bare } = this;
    [this.inline, this.bare] = [true, table];
    const text = render();
    [this.inline, this.bare] = [inline, bare];
    return text;
  }

  descend(): void {
    this.#depth = deeper(this.#depth);
  }

  ascend(): void {
    this.#depth--;
  }
}
