import { createHash } from 'node:crypto';
import type { Database } from '@relset/dataset';
import { describeQuery, dialectOf, queryOf } from '@relset/dataset/plugin';
import { type Source, UsageError } from '@relset/sql-ast';
import { definitionOf, quoteName } from '@relset/sql-ast/plugin';
import { archivePartOf } from './databases.js';

/** Creates an archive table, or adds the columns that it lacks. `key` is the model's primary key. */
export async function createTable(db: Database, table: Source, key: readonly string[]): Promise<void> {
  const dialect = dialectOf(db);
  const { name, columns } = definitionOf(table)!;
  const quote = (text: string): string => quoteName(dialect, text);
  const declarations = new Map<string, string>();
  for (const column of columns.values()) {
    const type = column.autoIncrement ? archivePartOf(dialect).risingKey : dialect.typeName(column);
    declarations.set(column.name, `${quote(column.name)} ${type}${column.nullable ? '' : ' not null'}`);
  }
  // A hash, since the table's name may leave no room for a suffix.
  const index = `archive_${createHash('sha256').update(name).digest('hex').slice(0, 16)}_key`;
  const keyNames = key.map((property) => quote(columns.get(property)!.name)).join(', ');

  await db.transaction(async () => {
    await db.run(`create table if not exists ${quote(name)} (${[...declarations.values()].join(', ')})`);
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
    await db.run(`create index if not exists ${quote(index)} on ${quote(name)} (${keyNames})`);
  });
}
