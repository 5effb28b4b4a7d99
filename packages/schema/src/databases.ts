import type { SchemaPart } from './part/schema-part.js';
import { postgresPart } from './postgres/part.js';
import { sqlitePart } from './sqlite/part.js';

/** The parts for the dialects that bring none. */
export const BUILT_IN: Readonly<Record<string, SchemaPart>> = { postgres: postgresPart, sqlite: sqlitePart };
