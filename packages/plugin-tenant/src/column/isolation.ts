import type { AnyDatabase } from '@relset/dataset';
import { placeOf } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { type StatementNode, toCondition, transform, withScope } from '@relset/sql-ast/plugin';
import { type Isolation, noTenant } from '../isolation.js';
import type { TenantId } from '../options.js';
import { TenantColumns } from './definitions.js';
import { TenantWrites, valueFor } from './writes.js';

const SCOPE = Symbol.for('relset.tenant.scope');

/** Every table with the column gets a scope. The facts of a table are the names of its columns. */
export function byColumn(db: AnyDatabase, property: string): Isolation<readonly string[]> {
  const columns = new TenantColumns(property);
  return {
    settings: () => ({}),

    rewrite(statement, tenant) {
      const scoped = transform(statement, (node, descend) => {
        const column = node.kind === 'table' && columns.of(node.definition);
        if (!column || tenant === null) return descend(node);
        if (tenant === undefined) throw noTenant(node.name);
        // The table's other scopes may have subqueries.
        return withScope(descend(node), SCOPE, toCondition({ [column.property]: valueFor(column, tenant) }));
      });
      return tenant === null || tenant === undefined ? scoped : withOwnId(columns, scoped, tenant);
    },

    needsCheck: ({ definition }, tenant) => tenant !== null && !columns.of(definition),

    async describe(table, run, { server }) {
      const types = await placeOf(db, server).adapter.columnTypes(table, run);
      return types.size === 0 ? undefined : [...types.keys()];
    },

    check({ name, definition, declared }, names, tenant, { perform }) {
      if (!names.some((column) => columns.matches(name, column))) return undefined;
      if (tenant === undefined) return noTenant(name);
      if (declared && !perform) return undefined;
      const advice = declared
        ? 'COPY cannot be checked for the tenant. Use insertMany(), or copy inside db.acrossTenants(...).'
        : `${definition ? `this definition lacks "${property}"` : 'it is named without its definition'}, so it cannot be scoped. Use a definition that has the column.`;
      return new UsageError(`"${name}" is a tenant's table, and ${advice}`);
    },
  };
}

function withOwnId(columns: TenantColumns, statement: StatementNode, id: TenantId): StatementNode {
  if (statement.kind !== 'insert' && statement.kind !== 'update') return statement;
  const table = statement.kind === 'insert' ? statement.table : statement.rows.from;
  const column = table?.kind === 'table' && columns.of(table.definition);
  if (!column) return statement;
  const writes = new TenantWrites(statement, columns, table, column, id);
  if (statement.kind === 'insert') return writes.filled(statement);
  writes.checkAssignments(statement.set);
  return statement;
}
