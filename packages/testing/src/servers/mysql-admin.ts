import { randomBytes } from 'node:crypto';
import { type Connection, createConnection, escapeId, type RowDataPacket } from 'mysql2/promise';

/** Lends a plain driver connection that takes scripts, so that set-up does not rest on the code under test. */
export async function withMysql<T>(url: string, work: (connection: Connection) => Promise<T>): Promise<T> {
  const connection = await createConnection({
    uri: url,
    multipleStatements: true,
    dateStrings: true,
    supportBigNumbers: true,
  });
  try {
    return await work(connection);
  } finally {
    await connection.end();
  }
}

/** Runs a statement or a script with plain mysql2. It returns a query's rows, with times and decimals as text. */
export function plainMysql(
  url: string,
  text: string,
  values?: readonly unknown[],
): Promise<Record<string, unknown>[]> {
  return withMysql(url, async (connection) => {
    const [rows] = await connection.query<RowDataPacket[]>(text, values && [...values]);
    return rows;
  });
}

/** Creates an empty database on the server, and returns its URL. */
export async function createMysqlDatabase(serverUrl: string): Promise<string> {
  const name = `relset_${randomBytes(6).toString('hex')}`;
  await plainMysql(serverUrl, `create database ${name}`);
  return new URL(`/${name}`, serverUrl).href;
}

/** Drops a database, and with `recreate` puts an empty one in its place. */
export function dropMysqlDatabase(url: string, { recreate = false } = {}): Promise<void> {
  const name = new URL(url).pathname.slice(1);
  return withMysql(new URL('/', url).href, async (connection) => {
    await endSessions(connection, name);
    const id = escapeId(name);
    // A table of another database may refer to one of these.
    await connection.query(`set foreign_key_checks = 0; drop database if exists ${id}`);
    if (recreate) await connection.query(`create database ${id}`);
  });
}

/** A failed test can leave a transaction open or a lock held, which would hang the next test. */
async function endSessions(connection: Connection, database: string): Promise<void> {
  const [sessions] = await connection.query<RowDataPacket[]>(
    'select id from information_schema.processlist where db = ?',
    [database],
  );
  for (const { id } of sessions) {
    await connection.query('kill ?', [id]).catch((error: { code?: string }) => {
      if (error.code !== 'ER_NO_SUCH_THREAD') throw error;
    });
  }
}
