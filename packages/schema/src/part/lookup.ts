import type { AnyDatabase } from '@relset/dataset';
import { dialectOf } from '@relset/dataset/plugin';
import { partOf } from '@relset/sql-ast/plugin';
import { BUILT_IN } from '../databases.js';
import type { DdlPart } from './ddl-part.js';
import type { SchemaPart } from './schema-part.js';
import { standardDdl } from './standard-ddl.js';

/** It throws an UnsupportedError for a database that has none. */
export function schemaPartOf(db: AnyDatabase): SchemaPart {
  return partOf<SchemaPart>(dialectOf(db), 'schema', BUILT_IN);
}

/** Whether `diff` can write forms that do not block. */
export function hasOnlineForms(db: AnyDatabase): boolean {
  return schemaPartOf(db).diff?.online !== undefined;
}

export function ddlPartOf(db: AnyDatabase): DdlPart {
  return { ...standardDdl, ...schemaPartOf(db).ddl?.(standardDdl) };
}
