import { UsageError } from '@relset/sql-ast';
import type { DdlContext, RelationName } from '../operations/operation.js';

/** The schema that a temporary table or view goes to. */
export function temporarySchema({ dialect }: DdlContext, { schema, name }: RelationName): string {
  if (schema !== undefined) throw new UsageError(`"${name}" cannot be both temporary and in a schema.`);
  return dialect.name === 'sqlite' ? 'temp' : 'pg_temp';
}
