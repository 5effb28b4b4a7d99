import { ConnectionError } from '@relset/dataset';
import { unfitDriver } from '../errors/connection.js';
import type { Session } from '../session.js';

const STATE = `select pg_catalog.pg_backend_pid(), pg_catalog.current_setting('server_version_num'),
  pg_catalog.current_setting('search_path'),
  pg_catalog.current_setting('TimeZone'), pg_catalog.current_setting('DateStyle'), pg_catalog.current_schema()`;

const OLDEST = 14;

/** Asks a new connection about itself, and checks by its answer that pg works as this adapter expects. */
export async function greet(session: Session, timeout: number): Promise<void> {
  const { link, shared } = session;
  // Not a timeout of the statement's, since cancelling is one of the things that are not checked yet.
  const timer = setTimeout(() => link.lose(new Error(`no answer came in ${timeout} ms`)), timeout);
  try {
    const query = { text: STATE, values: [], shape: null, stored: true };
    const start = performance.now();
    const { bound, rows } = await session.request(query, {
      parse: STATE,
      values: [],
      describe: true,
      rows: 0,
    });
    if (!link.seesStatus || rows.length !== 1)
      throw unfitDriver("pg does not pass on the server's answers as it used to");
    const [pid, version, search_path, TimeZone, DateStyle, schema] = rows[0] as string[];
    link.seesBinds = bound;
    link.roundTrip = performance.now() - start;
    // A pooler makes up the process id that it gives its clients.
    session.pooled = Number(pid) !== link.key?.processID;
    if (Number(version) < OLDEST * 10_000) {
      shared.warnOnce(
        `PostgreSQL ${Math.floor(Number(version) / 10_000)} is older than ${OLDEST}, the oldest version that Relset supports. Some statements may fail.`,
      );
    }
    const { expectedSchema } = shared.route;
    if (expectedSchema !== undefined && schema && schema !== expectedSchema) {
      throw new ConnectionError(
        `The database URL names the schema "${expectedSchema}", but the search path on the server starts with "${schema}". ` +
          `Take the schema out of the URL, or write it as options=-c search_path=${expectedSchema}.`,
      );
    }
    await mendSettings(session, { search_path, TimeZone, DateStyle: DateStyle!.split(',')[0] });
  } finally {
    clearTimeout(timer);
  }
}

/** Sets what should have been start-up parameters, where pg or a proxy has dropped them. */
async function mendSettings(session: Session, actual: Record<string, string | undefined>): Promise<void> {
  const { route, warnOnce } = session.shared;
  const missing = Object.entries(route.settings).filter(([name, value]) => actual[name] !== value);
  if (missing.length === 0) return;
  if (!session.pooled) {
    const calls = missing.map(
      ([name, value]) =>
        `pg_catalog.set_config('${name}', ${session.link.client.escapeLiteral(value)}, false)`,
    );
    return void (await session.script(`select ${calls.join(', ')}`));
  }
  // Behind a pooler a setting would reach other clients, and not the next transaction.
  if (missing.some(([name]) => name === 'search_path'))
    throw unfitDriver(
      'The option "searchPath" did not reach the server. Behind a pooler, set it with ALTER ROLE',
    );
  warnOnce(
    `The pooler did not pass on ${missing.map((pair) => pair.join(' ')).join(' and ')}. Set that with ALTER ROLE.`,
  );
}
