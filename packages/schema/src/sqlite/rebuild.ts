import { randomBytes } from 'node:crypto';
import { placeOf } from '@relset/dataset/plugin';
import { sql, UnsupportedError, UsageError } from '@relset/sql-ast';
import { quoteName, quoteTable } from '@relset/sql-ast/plugin';
import { read } from '../introspection/read.js';
import type { QualifiedName, TableInfo } from '../introspection/types.js';
import type { DdlContext } from '../operations/operation.js';
import { hasRowidKey, storedText } from './describe-table.js';
import { keysAreOn } from './foreign-keys-off.js';
import { restartWithKeysOff } from './migration-transaction.js';
import { creationSql, keepingAttachments, locate } from './stored-objects.js';
import { type Edit, TableText } from './table-text.js';

/** A name that no object of the user's has. */
export function scratchName(): string {
  return `relset_${randomBytes(8).toString('hex')}`;
}

/** The stored definition of a table that can be rebuilt. */
export async function tableText({ db, dialect }: DdlContext, table: TableInfo): Promise<TableText> {
  if (table.kind === 'table') return new TableText((await storedText(db, table))!);
  throw new UnsupportedError(`this change to a ${table.kind}`, dialect.title, `Create "${table.name}" anew.`);
}

/**
 * Makes a table anew from its edited text. `values` has SQL for the columns whose values change.
 *
 * The rows wait in a table without types, and the new table has its true name from the start. A rename would
 * copy them only once, but it rewrites or rejects the views, triggers and keys that mention the table.
 */
export async function rebuild(
  ddl: DdlContext,
  table: TableInfo,
  text: TableText,
  edits: readonly Edit[],
  values: ReadonlyMap<string, string> = new Map(),
): Promise<void> {
  const { db, dialect } = ddl;
  const { schema } = table;
  if (ddl.preview)
    await ddl.run('-- This rebuild runs with foreign keys off. With them on, it would delete rows.');
  else if (await keysAreOn(db)) {
    restartWithKeysOff(placeOf(db).adapter);
    throw new UsageError(
      `SQLite must rebuild "${table.name}" for this change, with foreign keys off, and cannot turn them off ` +
        'inside a transaction. Call alterTable() outside the transaction, or in a migration.',
    );
  }
  const quote = (name: string): string => quoteName(dialect, name);
  const next = new TableText(text.edited(edits));
  const columns = table.columns.filter(({ generated }) => !generated).map(({ name }) => name);
  const rowid = table.options.withoutRowid
    ? undefined
    : ['rowid', '_rowid_', 'oid'].find((name) => !next.column(name));
  const sources = [rowid ?? 'null', ...columns.map((name) => values.get(name) ?? quote(name))];
  const slots = sources.map((_, i) => `c${i}`);
  const [name, waiting] = [quoteTable(dialect, table), quoteTable(dialect, { schema, name: scratchName() })];
  const restoreCounter = text.autoIncrement && next.autoIncrement ? await counterSql(ddl, table) : [];
  const analyzed = await isAnalyzed(ddl, table);

  await ddl.run(`create table ${waiting} (${slots.join(', ')})`);
  await ddl.run(`insert into ${waiting} select ${sources.join(', ')} from ${name}`);
  await keepingAttachments(ddl, table, async () => {
    await ddl.run(`drop table ${name}`);
    await ddl.run(creationSql({ schema, text: next.text }));
    for (const statement of restoreCounter) await ddl.run(statement);
    // Row numbers are kept, since a full-text index may refer to them. An integer key is its own row number.
    const skip = rowid === undefined || (await hasRowidKey(db, table)) ? 1 : 0;
    const targets = [rowid, ...columns.map(quote)].slice(skip);
    // OR ABORT overrules an ON CONFLICT clause of the table, which would drop rows in silence.
    await ddl.run(
      `insert or abort into ${name} (${targets.join(', ')}) select ${slots.slice(skip).join(', ')} from ${waiting}`,
    );
  });
  await ddl.run(`drop table ${waiting}`);
  if (analyzed) await ddl.run(`analyze ${name}`);
}

async function counterSql({ db, dialect }: DdlContext, { schema, name }: QualifiedName): Promise<string[]> {
  const counters = quoteTable(dialect, { schema, name: 'sqlite_sequence' });
  const rows = await read<{ seq: string }>(
    db,
    sql`select quote(seq) as seq from ${sql.raw(counters)} where name = ${name}`,
  );
  return rows.map(
    ({ seq }) => `insert into ${counters} (name, seq) values (${dialect.literal(name)}, ${seq})`,
  );
}

export async function isAnalyzed({ db }: DdlContext, { schema, name }: QualifiedName): Promise<boolean> {
  if (!(await locate(db, { schema, name: 'sqlite_stat1' }))) return false;
  return (
    (await read(db, sql`select 1 from ${sql.id(schema, 'sqlite_stat1')} where tbl = ${name}`)).length > 0
  );
}
