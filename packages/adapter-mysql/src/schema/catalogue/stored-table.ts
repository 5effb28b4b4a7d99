import type { QualifiedName } from '@relset/schema';
import type { ReferentialAction } from '@relset/sql-ast';

// A table as SHOW CREATE TABLE gives it. Unlike information_schema, that has temporary tables and exact defaults, and
// its text for each part makes that part again.

export interface StoredColumn {
  readonly name: string;
  readonly type: string;
  /** There for every type of text. */
  readonly collation?: string | undefined;
  readonly generated?: { readonly expression: string; readonly stored: boolean } | undefined;
  readonly nullable: boolean;
  /** Without parentheses. */
  readonly default?: string | undefined;
  readonly onUpdate?: string | undefined;
  readonly autoIncrement?: boolean | undefined;
  readonly comment?: string | undefined;
  /** The other attributes, such as INVISIBLE and SRID. */
  readonly rest?: string | undefined;
}

export interface StoredTerm {
  /** There unless it is an expression. */
  readonly column?: string | undefined;
  /** There for an expression, and for a prefix of a column, as in `title`(20). */
  readonly expression?: string | undefined;
  readonly descending: boolean;
}

export interface StoredIndex {
  readonly name: string;
  readonly kind: 'primary' | 'unique' | 'plain' | 'fulltext' | 'spatial';
  readonly terms: readonly StoredTerm[];
  /** What comes before the terms, the terms in their parentheses, and what follows them. */
  readonly head: string;
  readonly body: string;
  readonly options: string;
  readonly comment: string | undefined;
}

export interface StoredCheck {
  readonly name: string;
  readonly expression: string;
  readonly enforced: boolean;
}

export interface StoredForeignKey {
  readonly name: string;
  readonly columns: readonly string[];
  readonly target: QualifiedName;
  readonly targetColumns: readonly string[];
  readonly onDelete: ReferentialAction;
  readonly onUpdate: ReferentialAction;
}

export interface StoredTable extends QualifiedName {
  readonly columns: readonly StoredColumn[];
  readonly indexes: readonly StoredIndex[];
  readonly checks: readonly StoredCheck[];
  readonly foreignKeys: readonly StoredForeignKey[];
  readonly engine: string;
  readonly collation: string;
  readonly comment: string | undefined;
  /** All of its options, but for the next value of AUTO_INCREMENT. */
  readonly options: string;
  /** The clause PARTITION BY. */
  readonly partitioning: string | undefined;
}
