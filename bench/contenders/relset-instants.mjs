import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Reads timestamps with microseconds. With `checkout`, it runs the packages that were built there. */
export default async function ({ database, url, checkout }) {
  const load = (name) =>
    import(
      checkout ? pathToFileURL(join(checkout, 'packages', name, 'dist/index.js')).href : `@relset/${name}`
    );
  const [{ postgres }, { sqlite }, { connect }, { statementCache }, { t, table }] = await Promise.all(
    ['adapter-pg', 'adapter-sqlite', 'dataset', 'plugin-pg-statement-cache', 'sql-ast'].map(load),
  );
  const db =
    database === 'postgres' ? connect(postgres({ url })).use(statementCache()) : connect(sqlite(url));
  const plays = table('plays', { id: t.id(), track_id: t.integer(), played_at: t.timestamp() });
  return { instants: () => db.from(plays).order('id').all() };
}
