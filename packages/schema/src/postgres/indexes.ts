import type { Database } from '@relset/dataset';
import { sql, UsageError } from '@relset/sql-ast';
import { encode, quoteTable, toColumn, valueTypes } from '@relset/sql-ast/plugin';
import type { ChangeOf, TableChange } from '../alter/changes.js';
import { createIndex, directionSql, freeIndexName, keySql, whereSql } from '../definition/index-sql.js';
import type { IndexSpec } from '../definition/specs.js';
import { words } from '../definition/words.js';
import { read } from '../introspection/read.js';
import type { RelationName } from '../operations/operation.js';
import type { TableContext } from '../part/ddl-part.js';
import type { DropIndexOptions } from '../types.js';

export function indexSql(spec: IndexSpec & { readonly name: string }, table: TableContext): string {
  if (spec.spatial && (spec.fullText || (spec.method ?? 'gist') !== 'gist')) {
    throw new UsageError('A spatial index is a GiST index. Leave out `method` and `fullText`.');
  }
  if (spec.fullText && spec.terms.some((term) => term.descending || term.nulls)) {
    throw new UsageError('A full-text index has no order. Give it plain columns.');
  }
  const method = spec.method ?? (spec.fullText ? 'gin' : spec.spatial ? 'gist' : undefined);
  const include = spec.include?.map((column) => table.sql(toColumn(column))) ?? [];
  const storage = Object.entries(spec.with ?? {}).map(
    ([name, value]) =>
      `${table.quote(name.toLowerCase())} = ${typeof value === 'string' ? textSql(table, value, name) : value}`,
  );
  return words(
    spec.unique ? 'create unique index' : 'create index',
    spec.concurrently && 'concurrently',
    `${table.quote(spec.name)} on ${table.quoted}`,
    method !== undefined && `using ${table.quote(method.toLowerCase())}`,
    `(${termsSql(table, spec)})`,
    include.length > 0 && `include (${include.join(', ')})`,
    storage.length > 0 && `with (${storage.join(', ')})`,
    whereSql(table, spec),
  );
}

function termsSql(table: TableContext, spec: IndexSpec): string {
  const { operatorClass, terms } = spec;
  const keys = spec.fullText ? [documentSql(table, spec)] : terms.map((term) => keySql(table, term.value));
  const classes = typeof operatorClass === 'object' ? operatorClass : keys.map(() => operatorClass);
  if (classes.length !== keys.length) {
    throw new UsageError(
      `operatorClass lists ${classes.length} classes, but the index has ${keys.length} keys.`,
    );
  }
  return keys
    .map((key, i) => {
      const name = classes[i]?.split('.').map((part) => table.quote(part));
      return key + (name ? ` ${name.join('.')}` : '') + directionSql(terms[i]!);
    })
    .join(', ');
}

/** A query uses the index only if it has this same expression. */
export function documentSql(table: TableContext, { terms, fullText }: IndexSpec): string {
  const language = typeof fullText === 'object' ? fullText.language : 'simple';
  const text = terms.map((term) => `coalesce(${table.sql(term.value)}, '')`).join(` || ' ' || `);
  return `(to_tsvector(${textSql(table, language, 'language')}::regconfig, ${text}))`;
}

function textSql({ ddl: { dialect } }: TableContext, text: string, option: string): string {
  return dialect.literal(encode(dialect, text, valueTypes.text, 'store', option));
}

export function dropIndexSql(index: RelationName & DropIndexOptions, { ddl }: TableContext): string {
  const name = quoteTable(ddl.dialect, index);
  return words('drop index', index.concurrently && 'concurrently', index.ifExists && 'if exists', name);
}

export async function isNameTaken(name: string, { ddl, quoted }: TableContext): Promise<boolean> {
  const rows = await read(
    ddl.db,
    sql`select 1 from pg_catalog.pg_class where relname = ${name}::name
      and relnamespace = (select relnamespace from pg_catalog.pg_class where oid = pg_catalog.to_regclass(${quoted}))`,
  );
  return rows.length > 0;
}

export async function addIndex({ index }: ChangeOf<'addIndex'>, table: TableContext): Promise<void> {
  if (!index.concurrently || table.ddl.preview) return await createIndex(table, index);
  // A concurrent build that fails, or is killed, leaves an invalid index that slows writes and takes the name.
  const dropRemains = async (): Promise<void> => {
    const { schema, indexes } = await table.describe();
    const wanted = await freeIndexName(table, index);
    const remains = indexes.find(({ name, valid }) => !valid && name === wanted);
    if (remains) await table.ddl.run(dropIndexSql({ schema, name: remains.name, concurrently: true }, table));
  };
  await dropRemains();
  try {
    await createIndex(table, index);
  } catch (error) {
    // The caller needs the first error, and the next attempt tidies up if this one cannot.
    await dropRemains().catch(() => {});
    throw error;
  }
}

export async function surroundChanges(
  changes: readonly TableChange[],
  db: Database,
  work: () => Promise<void>,
): Promise<void> {
  if (!changes.some(isConcurrent)) return await db.transaction(work);
  if (changes.length > 1 || changes[0]!.type === 'addColumn') {
    throw new UsageError(
      'A concurrent index change cannot be undone with other changes. Give it an alterTable() of its own.',
    );
  }
  if (db.inTransaction) {
    throw new UsageError(
      'A concurrent index change cannot run in a transaction. In a migration, turn its transaction off.',
    );
  }
  await work();
}

function isConcurrent(change: TableChange): boolean {
  if (change.type === 'addIndex') return change.index.concurrently === true;
  if (change.type === 'addColumn') return change.definition.index?.concurrently === true;
  return change.type === 'dropIndex' && change.concurrently === true;
}
