import {
  columnName,
  type ColumnNode,
  compareNode,
  definitionSql,
  type Dialect,
  type ExpressionNode,
  inferType,
  node,
  quoteName,
  quoteTable,
  type TableNode,
  transform,
  type ValueType,
} from '@relset/sql-ast/plugin';
import type { RelationName } from '../operations/operation.js';

/** The table that DDL is about. It turns properties into columns, also those that its definition lacks. */
export class Subject implements RelationName {
  readonly name: string;
  readonly schema: string | undefined;
  readonly #table: TableNode;
  readonly #learned = new Map<string, { readonly name: string; readonly type: ValueType | undefined }>();

  constructor(
    readonly dialect: Dialect,
    table: TableNode,
    schema = table.schema,
  ) {
    this.name = table.name;
    this.schema = schema;
    this.#table = table;
  }

  get relation(): RelationName {
    return { schema: this.schema, name: this.name };
  }

  get quoted(): string {
    return quoteTable(this.dialect, this);
  }

  /** Notes what a property stands for from now on. */
  learn(property: string, name: string, type: ValueType | undefined): void {
    this.#learned.set(property, { name, type });
  }

  column(property: string): ColumnNode {
    const { definition, alias } = this.#table;
    const defined = definition?.columns.get(property);
    const known = this.#learned.get(property) ?? (defined && { name: defined.name, type: defined });
    const name = known?.name ?? columnName(property, definition?.naming);
    return node({ kind: 'column', table: alias, property, name, type: known?.type });
  }

  names(properties: readonly string[]): string[] {
    return properties.map((property) => this.column(property).name);
  }

  quote(name: string): string {
    return quoteName(this.dialect, name);
  }

  /** Quoted names in parentheses. */
  list(names: readonly string[]): string {
    return `(${names.map((name) => this.quote(name)).join(', ')})`;
  }

  /** The expression with each name replaced by its column. */
  resolve(expression: ExpressionNode): ExpressionNode {
    return transform(expression, (child, descend) =>
      child.kind === 'name' ? this.column(child.property) : descend(child),
    );
  }

  /** An expression with literals and bare columns. With `column`, it is a value for that column. */
  sql(expression: ExpressionNode, column?: ColumnNode): string {
    const open = node({ ...this.#table, definition: undefined });
    return definitionSql(this.resolve(expression), this.dialect, open, column);
  }

  /** The condition of a check or a partial index. To SQLite, both 't' and 'f' are false until they are compared. */
  condition(expression: ExpressionNode): string {
    const compared = (part: ExpressionNode): ExpressionNode => {
      if (part.kind === 'logic') return node({ ...part, items: part.items.map(compared) });
      if (part.kind === 'not') return node({ ...part, operand: compared(part.operand) });
      return inferType(part)?.storedAs === 't/f' ? compareNode('=', part, true) : part;
    };
    return this.sql(this.dialect.name === 'sqlite' ? compared(this.resolve(expression)) : expression);
  }
}
