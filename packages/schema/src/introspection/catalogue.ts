import { type Database, NotFound } from '@relset/dataset';
import { didYouMean } from '@relset/sql-ast/plugin';
import type { RelationName } from '../operations/operation.js';
import { postgresCatalogue } from '../postgres/catalogue.js';
import { sqliteCatalogue } from '../sqlite/catalogue.js';
import type { ForeignKeyInfo, QualifiedName, SchemaInfo, TableInfo } from './types.js';

/** How one database's catalogue is read. */
export interface Catalogue {
  list(db: Database, kind: 'table' | 'view' | 'materialized view', schema?: string): Promise<QualifiedName[]>;
  exists(db: Database, table: RelationName): Promise<boolean>;
  describe(db: Database, table: RelationName): Promise<TableInfo | undefined>;
  /** The foreign keys that refer to a table. */
  referencing(db: Database, table: QualifiedName): Promise<ForeignKeyInfo[]>;
  describeSchema(db: Database, schema?: string): Promise<SchemaInfo | undefined>;
}

export function catalogueOf(db: Database): Catalogue {
  return db.dialect === 'sqlite' ? sqliteCatalogue : postgresCatalogue;
}

/** The description of a table that must be there. */
export async function describeTable(db: Database, table: RelationName): Promise<TableInfo> {
  const catalogue = catalogueOf(db);
  const info = await catalogue.describe(db, table);
  if (info) return info;
  const names = (await catalogue.list(db, 'table', table.schema)).map(({ name }) => name);
  const place = table.schema === undefined ? '' : ` in "${table.schema}"`;
  throw new NotFound(`There is no table "${table.name}"${place}.${didYouMean(table.name, names)}`, {
    table: table.name,
  });
}
