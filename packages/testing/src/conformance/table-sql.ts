import type { DialectName, Source } from '@relset/sql-ast';
import { definitionOf, postgresDialect, quoteName, sqliteDialect } from '@relset/sql-ast/plugin';

/** CREATE TABLE with the names and types of a definition and no more, for tests below the schema package. */
export function tableSql(kind: DialectName, source: Source): string {
  const dialect = kind === 'postgres' ? postgresDialect : sqliteDialect;
  const { name, columns } = definitionOf(source)!;
  const list = [...columns.values()].map(
    (column) => `${quoteName(dialect, column.name)} ${dialect.typeName(column)}`,
  );
  return `create table ${quoteName(dialect, name)} (${list.join(', ')})`;
}
