import type { DatabasePart } from '@relset/sql-ast/plugin';
import { archivePart } from './plugins/archive.js';
import { associationsPart } from './plugins/associations.js';
import { combinePart } from './plugins/combine.js';
import { queryCachePart } from './plugins/query-cache.js';
import { tenantPart } from './plugins/tenants.js';
import { schemaPart } from './schema/part.js';

/** What MySQL brings for other packages. Those are optional, so a part imports only their types. */
export const parts: readonly DatabasePart[] = [
  archivePart,
  associationsPart,
  combinePart,
  queryCachePart,
  tenantPart,
  schemaPart,
];
