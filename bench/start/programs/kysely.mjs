import { Kysely, PostgresDialect } from 'kysely';
import pg from 'pg';

const pool = new pg.Pool({ connectionString: process.argv[2] });
const db = new Kysely({ dialect: new PostgresDialect({ pool }) });
console.log(
  JSON.stringify(await db.selectFrom('artists').selectAll().where('id', '=', 1).executeTakeFirst()),
);
await db.destroy();
