import { type DialectName, UnsupportedError } from '@relset/sql-ast';
import { type Dialect, partOf } from '@relset/sql-ast/plugin';
import { postgresPart } from './postgres/part.js';
import type { SchemaSql } from './schema/part.js';

export { byPolicies } from './postgres/policies.js';

const WITH_POLICIES: readonly DialectName[] = ['postgres'];

export function schemaSqlOf(dialect: Dialect): SchemaSql {
  return partOf<SchemaSql>(dialect, 'tenants', { postgres: postgresPart });
}

export function requirePolicies({ name, title }: Dialect): void {
  if (WITH_POLICIES.includes(name)) return;
  const advice = 'That needs row-level security. Keep tenants apart by a column.';
  throw new UnsupportedError('the plugin tenants with the option setting', title, advice);
}
