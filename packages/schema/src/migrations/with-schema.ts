import type { AnyDatabase, Database } from '@relset/dataset';
import { hasPlugin } from '@relset/dataset/plugin';
import { schema } from '../schema.js';
import type { MigrationDatabase } from './types.js';

/** The database with the schema methods, whether or not its owner has added them. */
export function withSchema(db: AnyDatabase): MigrationDatabase {
  const plugin = schema();
  return hasPlugin(db, plugin.name) ? (db as MigrationDatabase) : (db as Database).use(plugin);
}
