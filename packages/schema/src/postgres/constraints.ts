import { sql } from '@relset/sql-ast';
import type { ChangeOf } from '../alter/changes.js';
import { findConstraint, plainLast } from '../alter/find-constraint.js';
import { constraintSql } from '../definition/constraint-sql.js';
import { defaultName } from '../definition/names.js';
import type { TableConstraint } from '../definition/specs.js';
import { read } from '../introspection/read.js';
import type { TableContext } from '../part/ddl-part.js';

const PROBE = 'relset_probe';

export const SERVER_SUFFIXES = {
  primaryKey: 'pkey',
  unique: 'key',
  foreignKey: 'fkey',
  check: 'check',
  custom: 'excl',
};

/** Whether the hooks need a name that only the server knows. */
export function needsServerName(spec: TableConstraint): boolean {
  return spec.name === undefined && spec.comment !== undefined;
}

/** Adds a constraint. A name that the server chose is the one that the table did not have before. */
export async function addConstraint(table: TableContext, spec: TableConstraint): Promise<void> {
  const add = (): Promise<void> => table.alter(`add ${constraintSql(table, spec)}`);
  let name = spec.name;
  if (needsServerName(spec) && !table.ddl.preview) {
    // What this transaction has not made could otherwise appear between the two looks.
    await table.ddl.run(`lock table ${table.quoted} in share row exclusive mode`);
    const before = await constraintNames(table);
    await add();
    name = (await constraintNames(table)).find((candidate) => !before.includes(candidate));
  } else {
    await add();
    if (needsServerName(spec)) name = likelyName(table, spec);
  }
  table.created('constraint', { name, comment: spec.comment });
}

async function constraintNames({ ddl, quoted }: TableContext): Promise<string[]> {
  const rows = await read<{ name: string }>(
    ddl.db,
    sql`select conname::text as name from pg_catalog.pg_constraint
      where conrelid = pg_catalog.to_regclass(${quoted}) and conparentid = 0 and contype <> 'n'`,
  );
  return rows.map((row) => row.name);
}

function likelyName(table: TableContext, spec: TableConstraint): string {
  const columns = spec.type === 'unique' || spec.type === 'foreignKey' ? table.names(spec.columns) : [];
  return defaultName(table.name, columns, SERVER_SUFFIXES[spec.type]);
}

/** The name of the check with a condition. The server rewords one, so this must pass through it too. */
export async function checkNameOf(
  table: TableContext,
  change: ChangeOf<'dropConstraint'>,
  condition: string,
): Promise<string | undefined> {
  await table.alter(`add constraint ${PROBE} check (${condition}) not valid`);
  const { checkConstraints } = await table.describe();
  await table.alter(`drop constraint ${PROBE}`);
  const checks = checkConstraints.map((check) => ({ ...check, type: 'check', condition: check.expression }));
  const others = plainLast(checks.filter(({ name }) => name !== PROBE));
  return (
    findConstraint(table, change, others, checks.find(({ name }) => name === PROBE)?.condition)?.name ??
    undefined
  );
}
