import Sqlite from 'better-sqlite3';
import { createConnection } from 'mysql2/promise';
import pg from 'pg';
import { chunks, tables } from './data.mjs';
import * as northwind from './mix/data.mjs';

/** Fills PostgreSQL and SQLite with the same rows. */
export async function seed(urls) {
  const client = new pg.Client(urls.postgres);
  await client.connect();
  const file = new Sqlite(urls.sqlite);
  file.pragma('journal_mode = wal');
  for (const [name, columns, rows, indexed] of [...tables(), ...northwind.tables()]) {
    const ddl = `create table ${name} (${columns}); ${indexed ? `create index ${name}_index on ${name} (${indexed})` : ''}`;
    await client.query(ddl);
    file.exec(ddl);
    for (const chunk of chunks(rows)) {
      const list = (mark) => chunk.map((row, r) => `(${row.map((_, c) => mark(r * row.length + c + 1))})`);
      await client.query(`insert into ${name} values ${list((n) => `$${n}`)}`, chunk.flat());
      file.prepare(`insert into ${name} values ${list(() => '?')}`).run(chunk.flat());
    }
  }
  await client.query(northwind.SEARCH_INDEX.postgres);
  file.exec(northwind.SEARCH_INDEX.sqlite);
  await client.query('vacuum analyze');
  file.exec('analyze');
  await client.end();
  file.close();
}

/** Fills MySQL with the rows of the request mix. */
export async function seedMysql(url) {
  const connection = await createConnection(url);
  for (const [name, columns, rows, indexed] of northwind.tables()) {
    // MySQL keeps a TEXT apart from its row, so its users write VARCHAR.
    const own = columns.replaceAll(/\btext\b/g, 'varchar(255)').replaceAll(/ references \w+/g, '');
    await connection.query(`create table ${name} (${own}${indexed ? `, index (${indexed})` : ''})`);
    for (const chunk of chunks(rows)) await connection.query(`insert into ${name} values ?`, [chunk]);
    await connection.query(`analyze table ${name}`);
  }
  await connection.query(northwind.SEARCH_INDEX.mysql);
  await connection.end();
}
