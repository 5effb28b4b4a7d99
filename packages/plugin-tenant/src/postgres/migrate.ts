import { type Database, UniqueViolation } from '@relset/dataset';
import { sql } from '@relset/sql-ast';

/**
 * Runs work on one connection that has a tenant's search path for its session. A path for each transaction would
 * not serve a migration that runs outside one, as CREATE INDEX CONCURRENTLY must.
 */
export async function inSchema<T>(db: Database, schema: string, path: string, work: () => T): Promise<T> {
  const setPath = (to: unknown): Promise<number> =>
    db.run(sql`select pg_catalog.set_config('search_path', ${to}, false)`);
  return await db.withConnection(async () => {
    const [state] = await db
      .query(
        sql`select pg_catalog.current_setting('search_path') as path,
          exists (select from pg_catalog.pg_namespace where nspname = ${schema}) as present`,
      )
      .all();
    // Another process may be creating it at this moment.
    if (!state!.present) {
      await db.run(sql`create schema if not exists ${sql.id(schema)}`).catch((error: unknown) => {
        if (!(error instanceof UniqueViolation)) throw error;
      });
    }
    await setPath(path);
    let result: T;
    try {
      result = await work();
    } catch (error) {
      // This fails only with the connection, which then goes to nobody else.
      await setPath(state!.path).catch(() => {});
      throw error;
    }
    await setPath(state!.path);
    return result;
  });
}
