import { UsageError } from '@relset/sql-ast';
import {
  type ColumnDefinition,
  columnName,
  type ColumnNode,
  definitionSql,
  type ExpressionNode,
  node,
  quoteName,
  quoteTable,
  type TableDefinition,
  type TableNode,
  transform,
  type ValueType,
} from '@relset/sql-ast/plugin';
import type { ChangeOf, ConstraintCandidate } from '../alter/changes.js';
import { columnIn, typeForDefault } from '../alter/columns.js';
import { findConstraint } from '../alter/find-constraint.js';
import { catalogueOf, describeTable } from '../introspection/catalogue.js';
import type { ColumnInfo, TableInfo } from '../introspection/types.js';
import type { DdlContext } from '../operations/operation.js';
import type { DdlPart, TableContext } from '../part/ddl-part.js';
import { ddlPartOf } from '../part/lookup.js';
import { columnSql, defaultSql } from './column-sql.js';
import { constraintSql } from './constraint-sql.js';
import { checkIndex, freeIndexName } from './index-sql.js';
import type { IndexSpec, TableConstraint } from './specs.js';

export class DdlTable implements TableContext {
  readonly name: string;
  readonly schema: string | undefined;
  readonly definition: TableDefinition | undefined;
  readonly part: DdlPart;
  readonly #table: TableNode;
  readonly #learned = new Map<string, { readonly name: string; readonly type: ValueType | undefined }>();

  constructor(
    readonly ddl: DdlContext,
    table: TableNode,
    temporary = false,
  ) {
    if (temporary && table.schema !== undefined)
      throw new UsageError(`"${table.name}" cannot be both temporary and in a schema.`);
    this.part = ddlPartOf(ddl.db);
    this.name = table.name;
    this.schema = temporary ? this.part.temporarySchema : table.schema;
    this.definition = table.definition;
    this.#table = table;
  }

  get quoted(): string {
    return quoteTable(this.ddl.dialect, this);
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
    return quoteName(this.ddl.dialect, name);
  }

  list(names: readonly string[]): string {
    return `(${names.map((name) => this.quote(name)).join(', ')})`;
  }

  resolve(expression: ExpressionNode): ExpressionNode {
    return transform(expression, (child, descend) =>
      child.kind === 'name' ? this.column(child.property) : descend(child),
    );
  }

  sql(expression: ExpressionNode, column?: ColumnNode): string {
    const open = node({ ...this.#table, definition: undefined });
    return definitionSql(this.resolve(expression), this.ddl.dialect, open, column);
  }

  columnSql(column: ColumnDefinition): string {
    return columnSql(this, column);
  }

  constraintSql(constraint: TableConstraint): string {
    return constraintSql(this, constraint);
  }

  async defaultSql(change: ChangeOf<'setDefault'>): Promise<string> {
    return defaultSql(this, change.column, change.value, await typeForDefault(this, change));
  }

  async namedIndex(index: IndexSpec): Promise<IndexSpec & { readonly name: string }> {
    return { ...checkIndex(this, index), name: await freeIndexName(this, index) };
  }

  columnIn(table: TableInfo, property: string): ColumnInfo {
    return columnIn(this, table, property);
  }

  findConstraint<C extends ConstraintCandidate>(
    change: ChangeOf<'dropConstraint'>,
    candidates: readonly C[],
    condition?: string,
  ): C | undefined {
    return findConstraint(this, change, candidates, condition);
  }

  alter(action: string): Promise<void> {
    return this.ddl.run(`alter table ${this.quoted} ${action}`);
  }

  created(...[type, { name, comment }]: Parameters<TableContext['created']>): void {
    this.ddl.created({ type, table: { schema: this.schema, name: this.name }, name, comment });
  }

  describe(): Promise<TableInfo> {
    return describeTable(this.ddl.db, this);
  }

  describeIfKnown(): Promise<TableInfo | undefined> {
    const { db, preview } = this.ddl;
    return preview ? catalogueOf(db).describe(db, this) : this.describe();
  }

  async isKnown(): Promise<boolean> {
    return (
      !this.ddl.preview || (this.ddl.isCurrent(this.name) && (await this.describeIfKnown()) !== undefined)
    );
  }

  note(text: string): Promise<void> {
    return this.ddl.run(`-- ${`${this.quoted}: ${text}`.replace(/[\r\n]/g, ' ')}`);
  }
}
