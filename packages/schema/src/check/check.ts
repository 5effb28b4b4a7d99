import type { AnyDatabase } from '@relset/dataset';
import { placeOf } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { checkOptions } from '@relset/sql-ast/plugin';
import { withSchema } from '../migrations/with-schema.js';
import { compare } from './compare.js';
import { definitionsIn } from './definitions.js';
import { type CheckOptions, readOnly, readSchemas } from './read-schemas.js';
import { differencesOf, type SchemaDifference } from './words.js';

/**
 * Compares definitions with a database, and gives the differences. `tables` is a module, or a list of definitions and
 * models. It only reads, in a read-only transaction.
 *
 * @example await checkSchema(db, await import('./tables.js')) // []
 */
export async function checkSchema(
  database: AnyDatabase,
  tables: object,
  options: CheckOptions = {},
): Promise<SchemaDifference[]> {
  checkOptions('checkSchema()', options, ['ignoreTables', 'table']);
  const definitions = definitionsIn('checkSchema()', tables);
  const db = withSchema(database);
  const path = placeOf(db).adapter.missingPath?.();
  if (path !== undefined)
    throw new UsageError(`There is no database at ${path} to compare the definitions with.`);
  const pairs = await readOnly(
    db,
    async () => await compare(await readSchemas(db, definitions, options), new Map()),
  );
  return pairs.flatMap(differencesOf);
}
