import type { RunSql } from '@relset/dataset/adapter';
import type { DatabasePart } from '@relset/sql-ast/plugin';

/** What a foreign key does to its rows when their parent is deleted or updated. */
export type KeyAction = 'cascade' | 'set' | 'none';

/** One thing that the catalogue says. Names go without their schema. */
export interface CatalogueFact {
  /**
   * - `relation`: a table or a view, and `temporary`: one that only this process sees.
   * - `nontransactional`: a rollback does not undo the table's writes.
   * - `replaces`: an insert or an update may delete the table's other rows.
   * - `function`: a function of the user's that may read tables.
   * - `view`, `partition`: rows of `other` are read and written through this view or parent table.
   * - `policy`: to read this table is also to read `other`.
   * - `calls`: to read this relation is to call the function `other`.
   * - `key`: a foreign key to `other`.
   */
  readonly kind:
    | 'relation'
    | 'temporary'
    | 'nontransactional'
    | 'replaces'
    | 'function'
    | 'view'
    | 'partition'
    | 'policy'
    | 'calls'
    | 'key';
  readonly name: string;
  readonly other?: string | undefined;
  readonly onDelete?: KeyAction | undefined;
  readonly onUpdate?: KeyAction | undefined;
}

/** How the cache learns from one database which writes can change a read. */
export interface QueryCachePart extends DatabasePart {
  readonly for: 'queryCache';
  /** Whether the catalogue can have `nontransactional` tables, whose reads a rollback has to invalidate. */
  readonly rollbackKeepsWrites?: boolean | undefined;
  catalogue(run: RunSql): Promise<readonly CatalogueFact[]>;
  /** Those of the functions that exist, and whether each may write. Without this, every unknown function may. */
  functions?(names: readonly string[], run: RunSql): Promise<readonly { name: string; writes: boolean }[]>;
}
