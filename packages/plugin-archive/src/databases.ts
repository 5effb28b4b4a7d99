import { type Dialect, partOf } from '@relset/sql-ast/plugin';
import type { ArchivePart } from './part.js';
import { postgresPart } from './postgres/part.js';
import { sqlitePart } from './sqlite/part.js';

export function archivePartOf(dialect: Dialect): ArchivePart {
  return partOf<ArchivePart>(dialect, 'archive', { postgres: postgresPart, sqlite: sqlitePart });
}
