import { type Dialect, partOf } from '@relset/sql-ast/plugin';
import type { QueryCachePart } from './tables/part.js';
import { postgresPart } from './postgres/part.js';
import { sqlitePart } from './sqlite/part.js';

export function queryCachePartOf(dialect: Dialect): QueryCachePart {
  return partOf<QueryCachePart>(dialect, 'queryCache', { postgres: postgresPart, sqlite: sqlitePart });
}
