import type { SchemaSql } from '../schema/part.js';
import { checkDdl } from './ddl.js';
import { inSchema } from './migrate.js';

const SCHEMAS_WITH_TABLE = `
select n.nspname::text as name from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
where c.relname = $1 and c.relkind in ('r', 'p', 'v', 'm', 'f') and n.nspname !~ '^pg_' and n.nspname <> 'information_schema'`;

export const postgresPart: SchemaSql = {
  for: 'tenants',
  sharedSchemas: () => ['public'],
  isReserved: (schema) => /^(pg_|\$user$|information_schema$)/.test(schema),
  schemasWith: async (table, run) =>
    (await run(SCHEMAS_WITH_TABLE, [table])).map((row) => row.name as string),
  searchesPath: { checkDdl, inSchema },
};
