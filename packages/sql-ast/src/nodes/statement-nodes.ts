import type { TableDefinition } from '../table/definition.js';
import type { ValueType } from '../values/value-type.js';
import type {
  ColumnNode,
  ExpressionNode,
  FromNode,
  OrderNode,
  RawNode,
  WindowNode,
} from './expression-nodes.js';

/**
 * A condition that belongs to a table wherever it appears, apart from the statement's own filter. It goes into
 * WHERE, or into ON for a joined table. It names the table's columns with `col()`, so that it follows an alias.
 */
export interface ScopeNode {
  readonly kind: 'scope';
  readonly key: symbol;
  readonly condition: ExpressionNode;
  /** Whether an upsert and a truncate honour it too, as they do every scope that a rewrite adds. */
  readonly strict?: boolean | undefined;
}

/** A table, a view or a CTE, by name. */
export interface TableNode {
  readonly kind: 'table';
  readonly schema: string | undefined;
  readonly name: string;
  readonly alias: string;
  readonly definition: TableDefinition | undefined;
  readonly scopes: readonly ScopeNode[];
}

/** A query in FROM. Its columns go by their property names. */
export interface SubqueryNode {
  readonly kind: 'subquery';
  readonly query: QueryNode;
  readonly alias: string;
  readonly lateral: boolean;
  /** Where a CTE in scope `replaces` this name, the CTE stands in for the query. */
  readonly name?: string | undefined;
  /** Tells apart subqueries that were given one name. */
  readonly origin?: symbol | undefined;
}

export type SourceNode = TableNode | SubqueryNode;

export type JoinType = 'inner' | 'left' | 'right' | 'full' | 'cross';

export interface JoinNode {
  readonly kind: 'join';
  readonly type: JoinType;
  readonly source: SourceNode;
  readonly on: ExpressionNode | null;
  readonly using: readonly string[] | null;
}

export interface SelectionNode {
  readonly kind: 'selection';
  readonly name: string;
  readonly value: ExpressionNode;
}

/** Every column of one source. */
export interface StarNode {
  readonly kind: 'star';
  readonly table: string;
}

export type OutputNode = SelectionNode | StarNode;

export interface CteNode {
  readonly kind: 'cte';
  readonly name: string;
  readonly query: QueryNode;
  readonly recursive: boolean;
  readonly columns?: readonly string[] | undefined;
  readonly materialized?: boolean | undefined;
  /** Stands in for the subqueries that bear its name. */
  readonly replaces?: boolean | undefined;
  /** If set, it stands in only for the subquery of this origin. */
  readonly origin?: symbol | undefined;
}

export interface Lock {
  readonly strength: 'update' | 'no key update' | 'share' | 'key share';
  readonly wait?: 'nowait' | 'skip locked' | undefined;
  readonly of?: readonly string[] | undefined;
}

export interface SelectNode {
  readonly kind: 'select';
  readonly with: readonly CteNode[];
  readonly from: SourceNode | null;
  readonly joins: readonly JoinNode[];
  /** null selects the columns of `from`. */
  readonly columns: readonly OutputNode[] | null;
  /** null for no DISTINCT, empty for plain DISTINCT, and otherwise DISTINCT ON. */
  readonly distinct: readonly ExpressionNode[] | null;
  /** Conditions that `or`, `invert` and `unfiltered` leave alone, such as an association's owner. */
  readonly pinned: readonly ExpressionNode[];
  readonly where: ExpressionNode | null;
  readonly group: readonly ExpressionNode[];
  readonly having: ExpressionNode | null;
  readonly order: readonly OrderNode[];
  readonly limit: ExpressionNode | null;
  readonly offset: ExpressionNode | null;
  readonly lock: Lock | null;
}

export interface CompoundNode {
  readonly kind: 'compound';
  readonly operator: 'union' | 'intersect' | 'except';
  readonly all: boolean;
  readonly queries: readonly QueryNode[];
}

/** Rows of expressions. In an insert, a missing cell takes the column's default. */
export interface ValuesNode {
  readonly kind: 'values';
  readonly columns: readonly { readonly name: string; readonly type: ValueType | undefined }[];
  readonly rows: readonly (readonly (ExpressionNode | undefined)[])[];
  /** In place of `rows`: plain values that are meant for the columns of a table, and so take their types. */
  readonly data?: TableData | undefined;
}

/** Values for some columns of a table, one array a column. */
export interface TableData {
  readonly table: { readonly schema: string | undefined; readonly name: string };
  readonly columns: readonly {
    readonly column: ColumnNode;
    /** Whether the values are stored in the column, or compared with it. */
    readonly purpose: 'store' | 'compare';
    readonly values: readonly unknown[];
  }[];
}

/** Plain values for an insert, one array a column. It spares a bulk insert a node for each cell. */
export interface DataNode {
  readonly kind: 'data';
  readonly columns: readonly (readonly unknown[])[];
}

export interface AssignmentNode {
  readonly kind: 'assignment';
  readonly column: ColumnNode;
  readonly value: ExpressionNode;
}

export interface ConflictNode {
  readonly kind: 'conflict';
  readonly target: readonly ExpressionNode[];
  readonly constraint: string | undefined;
  /** The predicate of a partial index. */
  readonly where: ExpressionNode | null;
  /** Empty for DO NOTHING. */
  readonly set: readonly AssignmentNode[];
  readonly updateWhere: ExpressionNode | null;
}

export interface InsertNode {
  readonly kind: 'insert';
  readonly with: readonly CteNode[];
  readonly table: TableNode;
  /** Empty for one row of defaults. */
  readonly columns: readonly ColumnNode[];
  readonly rows: QueryNode | DataNode | null;
  /** Whether it may set an always-generated identity. */
  readonly overriding?: boolean | undefined;
  readonly conflict: ConflictNode | null;
  readonly returning: readonly OutputNode[] | null;
}

/** Changes the rows of `rows.from` that the query finds, whatever its joins, order and limit. */
export interface UpdateNode {
  readonly kind: 'update';
  readonly rows: SelectNode;
  readonly set: readonly AssignmentNode[];
  /** The columns that tell the table's rows apart, where its definition has no primary key. */
  readonly key?: readonly ColumnNode[] | undefined;
  /** Leaves alone those of the rows that fail it. Unlike a filter, it applies after the limit. */
  readonly only?: ExpressionNode | undefined;
  readonly returning: readonly OutputNode[] | null;
}

/** Deletes the rows of `rows.from` that the query finds, whatever its joins, order and limit. */
export interface DeleteNode {
  readonly kind: 'delete';
  readonly rows: SelectNode;
  /** As that of an update. */
  readonly key?: readonly ColumnNode[] | undefined;
  /** As that of an update. */
  readonly only?: ExpressionNode | undefined;
  readonly returning: readonly OutputNode[] | null;
}

export interface TruncateNode {
  readonly kind: 'truncate';
  readonly table: TableNode;
  readonly cascade: boolean;
  readonly restartIdentity: boolean;
}

/** Any node that gives rows. */
export type QueryNode = SelectNode | CompoundNode | ValuesNode | RawNode;

/** Any node that a database can run. */
export type StatementNode = QueryNode | InsertNode | UpdateNode | DeleteNode | TruncateNode;

/** Any node. Each is frozen plain data with a `kind`. */
export type Node =
  | ExpressionNode
  | StatementNode
  | OrderNode
  | WindowNode
  | FromNode
  | ScopeNode
  | SourceNode
  | JoinNode
  | OutputNode
  | CteNode
  | DataNode
  | AssignmentNode
  | ConflictNode;
