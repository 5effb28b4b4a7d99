import { sql } from '@relset/sql-ast';
import { constraintSql, type TableConstraint } from '../definition/constraint-sql.js';
import { defaultName } from '../definition/names.js';
import type { Subject } from '../definition/subject.js';
import { read } from '../introspection/read.js';
import type { DdlContext } from '../operations/operation.js';

const SERVER_SUFFIXES = {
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
export async function addConstraint(ddl: DdlContext, subject: Subject, spec: TableConstraint): Promise<void> {
  const add = (): Promise<void> =>
    ddl.run(`alter table ${subject.quoted} add ${constraintSql(subject, spec)}`);
  let name = spec.name;
  if (needsServerName(spec) && !ddl.preview) {
    // What this transaction has not made could otherwise appear between the two looks.
    await ddl.run(`lock table ${subject.quoted} in share row exclusive mode`);
    const before = await constraintNames(ddl, subject);
    await add();
    name = (await constraintNames(ddl, subject)).find((candidate) => !before.includes(candidate));
  } else {
    await add();
    if (needsServerName(spec)) name = likelyName(subject, spec);
  }
  ddl.created({ type: 'constraint', table: subject.relation, name, comment: spec.comment });
}

async function constraintNames({ db }: DdlContext, subject: Subject): Promise<string[]> {
  const rows = await read<{ name: string }>(
    db,
    sql`select conname::text as name from pg_catalog.pg_constraint
      where conrelid = pg_catalog.to_regclass(${subject.quoted}) and conparentid = 0 and contype <> 'n'`,
  );
  return rows.map((row) => row.name);
}

function likelyName(subject: Subject, spec: TableConstraint): string {
  const columns = spec.type === 'unique' || spec.type === 'foreignKey' ? subject.names(spec.columns) : [];
  return defaultName(subject.name, columns, SERVER_SUFFIXES[spec.type]);
}
