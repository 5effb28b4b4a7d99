import { sql, UnsupportedError } from '@relset/sql-ast';
import type { ColumnSpec } from '@relset/sql-ast/plugin';
import { read } from '../introspection/read.js';
import type { DdlContext } from '../operations/operation.js';

const FIRST_VERSION = 18;

/** Refuses virtual generated columns on a server that would only report a syntax error. */
export async function checkVirtualColumns(
  { db, dialect }: DdlContext,
  columns: readonly ColumnSpec[],
): Promise<void> {
  if (!columns.some(({ generated }) => generated?.stored === false)) return;
  const [server] = await read<{ version: number }>(
    db,
    sql`select pg_catalog.current_setting('server_version_num')::integer / 10000 as version`,
  );
  if (server!.version >= FIRST_VERSION) return;
  throw new UnsupportedError(
    'generated columns that are not stored',
    dialect.title,
    `Virtual generated columns need version ${FIRST_VERSION}, and this server is ${server!.version}. ` +
      'Leave out `stored: false`.',
  );
}
