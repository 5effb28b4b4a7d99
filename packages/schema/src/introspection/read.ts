import type { Database } from '@relset/dataset';
import type { AnyExpression } from '@relset/sql-ast';

/** The rows of a query of the catalogue. */
export function read<R>(db: Database, query: AnyExpression): Promise<R[]> {
  return db.query<R>(query).all() as Promise<R[]>;
}
