import type {
  ColumnDefinition,
  DatabasePart,
  Dialect,
  ExpressionNode,
  QueryNode,
} from '@relset/sql-ast/plugin';

/** What a database may bring for associations, in its dialect's `parts`. What it leaves out is standard SQL. */
export interface AssociationsPart extends DatabasePart {
  readonly for: 'associations';
  /** Whether an enum is compared as text is, by its column's collation. By default, only the same labels are equal. */
  readonly enumsAreText?: boolean | undefined;
  /**
   * A query with a row for each of any number of keys: its parts, which have these types, and then its index. It is
   * united with a read of the key's columns, whose collations must prevail. The default is VALUES. `blanks` has,
   * for each part, a read of its column that finds no row, and so is a NULL with the column's character set.
   */
  keyRows?(
    keys: readonly (readonly unknown[])[],
    types: readonly ColumnDefinition[],
    dialect: Dialect,
    blanks: readonly ExpressionNode[],
  ): QueryNode;
  /** One value that is equal only for the very same key. By default, its texts are compared under `binaryCollation`. */
  verbatim?(key: readonly ExpressionNode[]): ExpressionNode;
}
