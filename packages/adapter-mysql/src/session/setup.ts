import { UnsupportedError } from '@relset/sql-ast';
import { TEXT_COLLATION } from '../dialect/types.js';
import type { Link } from './link.js';

export const SQL_MODE = [
  'STRICT_ALL_TABLES',
  'ONLY_FULL_GROUP_BY',
  'NO_ZERO_DATE',
  'NO_ZERO_IN_DATE',
  'ERROR_FOR_DIVISION_BY_ZERO',
  'NO_AUTO_VALUE_ON_ZERO',
  'NO_UNSIGNED_SUBTRACTION',
  'NO_ENGINE_SUBSTITUTION',
];

/** What Relset's SQL and decoders count on, whatever the server's own settings are. */
const SETTINGS = Object.entries({
  sql_mode: `'${SQL_MODE.join(',')}'`,
  time_zone: "'+00:00'",
  character_set_client: "'utf8mb4'",
  character_set_results: "'utf8mb4'",
  collation_connection: `'${TEXT_COLLATION}'`,
  // Errors are taken apart by their words.
  lc_messages: "'en_US'",
  autocommit: '1',
  completion_type: "'NO_CHAIN'",
  foreign_key_checks: '1',
  unique_checks: '1',
  sql_auto_is_null: '0',
  explicit_defaults_for_timestamp: '1',
  // The catalogue is read from SHOW CREATE TABLE.
  sql_quote_show_create: '1',
  // Each of these would cut a result short.
  sql_select_limit: '18446744073709551615',
  group_concat_max_len: '4294967295',
  cte_max_recursion_depth: '1000000',
  // The server waits this long for the reader of a stream.
  net_write_timeout: '31536000',
});

const ASSIGNMENTS = SETTINGS.map(([name, value]) => `session ${name} = ${value}`).join(', ');

export const SET_UP = `set ${ASSIGNMENTS}`;

/** As `SET_UP`, for a connection that has other users. Their settings wait in variables for `RESTORE`. */
export const BORROW = `set ${SETTINGS.map(([name]) => `@relset_${name} = @@session.${name}`).join(', ')}, ${ASSIGNMENTS}`;

export const RESTORE = `set ${SETTINGS.map(([name]) => `session ${name} = @relset_${name}`).join(', ')}`;

/** Finds the name of a setting that a session must keep. */
export const OWN_SETTING = new RegExp(
  `\\b(names|charset|character|transaction|${SETTINGS.map(([name]) => name).join('|')})\\b`,
  'i',
);

/** What a connection and its server are. */
export interface Greeting {
  readonly id: number;
  readonly server: string;
  readonly maxPacket: number;
}

/** Refuses a server that Relset does not know to give right answers. */
export async function greet(link: Link): Promise<Greeting> {
  // MariaDB lacks the variable, and skips a comment for MySQL 5.7 or later.
  const { rows, error } = await link.send(
    'select version(), connection_id(), @@max_allowed_packet /*!50700 , @@server_uuid */',
  );
  if (error) throw error;
  const [version, id, maxPacket, server] = rows[0]!;
  checkVersion(String(version));
  return { id: Number(id), server: String(server), maxPacket: Number(maxPacket) };
}

function checkVersion(version: string): void {
  const [major = 0, minor = 0] = version.split('.').map((part) => parseInt(part));
  const other = /mariadb/i.test(version)
    ? `MariaDB (${version})`
    : major * 100 + minor < 804
      ? `MySQL ${version}`
      : undefined;
  if (other) throw new UnsupportedError(other, '@relset/adapter-mysql', 'It needs MySQL 8.4 or later.');
}
