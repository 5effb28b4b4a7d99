import type { AnyDatabase, Database, Row } from '@relset/dataset';
import { execute, type Request, requestOf } from '@relset/dataset/plugin';
import type { AnyExpression } from '@relset/sql-ast';

/** An object of methods, whose `this` is the database. */
export type Methods<T> = T & ThisType<Database>;

/** The rows of a query about the server's present state, which a replica cannot tell. */
export async function ask<R = Row>(
  db: AnyDatabase,
  query: AnyExpression,
  options?: Pick<Request, 'signal' | 'timeout'>,
): Promise<R[]> {
  const dataset = (db as Database).query(query).signal(options?.signal).timeout(options?.timeout);
  return (await execute(db, { ...requestOf(dataset), fresh: true })).rows as R[];
}
