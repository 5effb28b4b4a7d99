import { type Database, NotFound } from '@relset/dataset';
import { didYouMean } from '@relset/sql-ast/plugin';
import type { RelationName } from '../operations/operation.js';
import { schemaPartOf } from '../part/lookup.js';
import type { CataloguePart } from '../part/schema-part.js';
import type { TableInfo } from './types.js';

export function catalogueOf(db: Database): CataloguePart {
  return schemaPartOf(db).catalogue;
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
