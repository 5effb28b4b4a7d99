import type { DatabasePart } from '@relset/sql-ast/plugin';
import { schemaPart } from './schema/part.js';

/** What MySQL brings for other packages. Those are optional, so a part imports only their types. */
export const parts: readonly DatabasePart[] = [schemaPart];
