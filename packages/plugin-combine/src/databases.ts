import { type Dialect, partOf } from '@relset/sql-ast/plugin';
import type { CombinePart } from './packing/part.js';
import { postgresPart } from './postgres/packing.js';
import { sqlitePart } from './sqlite/packing.js';

export function combinePartOf(dialect: Dialect): CombinePart {
  return partOf<CombinePart>(dialect, 'combine', { postgres: postgresPart, sqlite: sqlitePart });
}
