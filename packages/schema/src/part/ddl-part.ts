import type { Database } from '@relset/dataset';
import type {
  ColumnDefinition,
  ColumnNode,
  ColumnSpec,
  ExpressionNode,
  TableDefinition,
} from '@relset/sql-ast/plugin';
import type { ChangeOf, ConstraintCandidate, TableChange } from '../alter/changes.js';
import type {
  ColumnClauses,
  DdlFeature,
  IndexSpec,
  InlineQuery,
  NewTable,
  TableConstraint,
} from '../definition/specs.js';
import type { QualifiedName, TableInfo, ColumnInfo } from '../introspection/types.js';
import type { CreatedObject, DdlContext, RelationName } from '../operations/operation.js';
import type { CreateViewOptions, DropIndexOptions, DropOptions } from '../types.js';

/** For each change of `alterTable`, the hook that performs it. */
export type ChangeHooks = {
  readonly [Type in TableChange['type']]: (change: ChangeOf<Type>, table: TableContext) => Promise<void>;
};

/** A database's DDL. Each hook has a default in standard SQL, and the defaults call each other through `table.part`. */
export interface DdlPart extends ChangeHooks {
  /** The optional features that it has, by default none. The others are refused before a hook sees them. */
  readonly features: readonly DdlFeature[];
  /** What to do in place of a feature that it lacks. */
  readonly advice: Readonly<Partial<Record<DdlFeature, string>>>;
  /** The schema that temporary tables and views are in, if they have one of their own. */
  readonly temporarySchema: string | undefined;

  /** The column as it is stored, where that depends on the keys and indexes of its table. `check` asks this too. */
  storedColumn?(column: ColumnDefinition, table: TableContext): ColumnDefinition;
  /** Puts a column together, for CREATE TABLE and ADD COLUMN. */
  columnSql(clauses: ColumnClauses, column: ColumnDefinition, table: TableContext): string;
  /** The constraint that keeps the enum column of this name to its values, unless its type does that. */
  enumCheckSql(name: string, type: ColumnSpec, table: TableContext): string | undefined;
  /** The name of that constraint. Later changes find it by its ending, `_enum`. */
  enumCheckName(table: string, column: string): string;
  /** The condition of a check or a partial index. */
  conditionSql(condition: ExpressionNode, table: TableContext): string;
  /** The name that follows REFERENCES. */
  targetSql(target: RelationName, table: TableContext): string;
  /** CREATE INDEX. */
  indexSql(index: IndexSpec & { readonly name: string }, table: TableContext): string;
  /** DROP INDEX. */
  dropIndexSql(index: RelationName & DropIndexOptions, table: TableContext): string;
  /** Drops the index that `dropIndex` has found. By default it runs `dropIndexSql`. */
  dropFoundIndex(index: RelationName & DropIndexOptions, table: TableContext): Promise<void>;

  /** For `ifNotExists`: waits for whoever is creating this table, and holds others off, where the SQL alone would fail. */
  lockName?(table: QualifiedName, db: Database): Promise<void>;
  /** Whether something has this name, among all that a new index of the table must differ from. */
  isNameTaken?(name: string, table: TableContext): Promise<boolean>;
  /** Creates a table with its constraints and indexes. */
  createTable(plan: NewTable, table: TableContext): Promise<void>;
  /** Inserts a query's rows into a new table. */
  fillTable(query: InlineQuery, table: TableContext): Promise<void>;
  /** Creates a view. */
  createView(query: InlineQuery, options: CreateViewOptions, view: TableContext): Promise<void>;
  /** Gives a table another name in its schema. */
  renameTable(table: RelationName, to: string, ddl: DdlContext): Promise<void>;
  /** Drops tables or views. By default one at a time, in the given order. */
  drop(
    kind: 'table' | 'view' | 'materialized view',
    relations: readonly RelationName[],
    options: DropOptions,
    ddl: DdlContext,
  ): Promise<void>;
  /** Runs the work of one `dropTable`. By default in a transaction, where DDL is transactional. */
  surroundDrop(tables: readonly RelationName[], db: Database, work: () => Promise<void>): Promise<void>;
  /** The changes of one `alterTable` as its hooks get them, where several that belong together are one statement. */
  mergeChanges?(changes: readonly TableChange[]): readonly TableChange[];
  /** Runs the work of one `alterTable`. By default in a transaction, where DDL is transactional. */
  surroundChanges(changes: readonly TableChange[], db: Database, work: () => Promise<void>): Promise<void>;
}

/** The table or view that DDL is about. */
export interface TableContext extends RelationName {
  /** The operation's database, and the way to run a statement. */
  readonly ddl: DdlContext;
  /** The database's own hooks, with the standard ones for the rest. */
  readonly part: DdlPart;
  /** Undefined for a table that is only named. */
  readonly definition: TableDefinition | undefined;
  /** Its name as SQL, with its schema if it has one. */
  readonly quoted: string;
  /** The column of a property, also of one that the definition lacks. */
  column(property: string): ColumnNode;
  /** The names that properties have in the database. */
  names(properties: readonly string[]): string[];
  /** A name as SQL. */
  quote(name: string): string;
  /** Quoted names in parentheses. */
  list(names: readonly string[]): string;
  /** An expression with each name replaced by its column. */
  resolve(expression: ExpressionNode): ExpressionNode;
  /** An expression with literals and bare columns. With `column`, it is a value for that column. */
  sql(expression: ExpressionNode, column?: ColumnNode): string;
  /** A column as CREATE TABLE and ADD COLUMN take it, without its keys. */
  columnSql(column: ColumnDefinition): string;
  /** A constraint as CREATE TABLE and ADD take it. */
  constraintSql(constraint: TableConstraint): string;
  /** What follows DEFAULT, encoded by the column's type. */
  defaultSql(change: ChangeOf<'setDefault'>): Promise<string>;
  /** A new index with the name that it gets. It throws if the database lacks what the index asks for. */
  namedIndex(index: IndexSpec): Promise<IndexSpec & { readonly name: string }>;
  /** The column of a property in a description. It throws NotFound if there is none. */
  columnIn(table: TableInfo, property: string): ColumnInfo;
  /** The constraint that a change means. If there is none it throws NotFound, or with `ifExists` gives undefined. */
  findConstraint<C extends ConstraintCandidate>(
    change: ChangeOf<'dropConstraint'>,
    candidates: readonly C[],
    condition?: string,
  ): C | undefined;
  /** Runs ALTER TABLE with an action. */
  alter(action: string): Promise<void>;
  /** Tells the `afterDdl` hooks of the table, or of something new in it. */
  created(type: CreatedObject['type'], object: Partial<Pick<CreatedObject, 'name' | 'comment'>>): void;
  /** The table as the catalogue has it now. It throws NotFound if there is none. */
  describe(): Promise<TableInfo>;
  /** As `describe`, but a preview may be about a table that an earlier step would have made. */
  describeIfKnown(): Promise<TableInfo | undefined>;
  /** Whether SQL can be made from the catalogue: in a preview, only for a table that no earlier step changes. */
  isKnown(): Promise<boolean>;
  /** In a preview, stands for SQL that depends on the catalogue. */
  note(text: string): Promise<void>;
}
