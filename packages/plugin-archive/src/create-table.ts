import { createHash } from 'node:crypto';
import type { Database } from '@relset/dataset';
import { describeQuery, dialectOf, queryOf } from '@relset/dataset/plugin';
import { type Source, UsageError } from '@relset/sql-ast';
import { definitionOf, quoteName, supports } from '@relset/sql-ast/plugin';
import { archivePartOf } from './databases.js';

/** Creates an archive table, or adds the columns that it lacks. `key` is the model's primary key. */
export async function createTable(db: Database, table: Source, key: readonly string[]): Promise<void> {
  const dialect = dialectOf(db);
  const part = archivePartOf(dialect);
  const { name, columns } = definitionOf(table)!;
  const quote = (text: string): string => quoteName(dialect, text);
  const declarations = new Map<string, string>();
  for (const column of columns.values()) {
    const type = column.autoIncrement ? part.risingKey : dialect.typeName(column);
    declarations.set(column.name, `${quote(column.name)} ${type}${column.nullable ? '' : ' not null'}`);
  }
  // A hash, since the table's name may leave no room for a suffix.
  const index = `archive_${createHash('sha256').update(name).digest('hex').slice(0, 16)}_key`;
  const keyColumns = key.map((property) => columns.get(property)!);

  const create = async (): Promise<void> => {
    const body = `(${[...declarations.values()].join(', ')}) ${part.tableOptions ?? ''}`.trimEnd();
    await db.run(`create table if not exists ${quote(name)} ${body}`);
    const whole = db.from(name);
    const present = new Set((await describeQuery(whole, queryOf(whole))).map((column) => column.name));
    if (!present.has('archive_id')) {
      throw new UsageError(
        `The archive's database has a table "${name}" that is no archive. Choose another name in archive({ table }).`,
      );
    }
    for (const [column, declaration] of declarations) {
      if (!present.has(column)) await db.run(`alter table ${quote(name)} add column ${declaration}`);
    }
    if (part.createIndex) return await part.createIndex(db, index, name, keyColumns);
    const keyNames = keyColumns.map((column) => quote(column.name)).join(', ');
    await db.run(`create index if not exists ${quote(index)} on ${quote(name)} (${keyNames})`);
  };
  // Each step can be repeated, so a call that failed halfway is mended by the next.
  await (supports(dialect, 'transactional DDL') ? db.transaction(create) : create());
}
