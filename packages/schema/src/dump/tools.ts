export { importFile } from '../migrations/import-file.js';
export { type Definitions, defineTables } from './definitions.js';
export { capitalized, Namespace } from './identifiers.js';
export { docComment, literal as stringLiteral } from './literals.js';
export type { NamedTable, Reference, Reserved } from './naming.js';
