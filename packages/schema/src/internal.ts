// What the `relset` command needs. It is no part of the public API, and may change in any release.
export { type Definitions, defineTables } from './dump/definitions.js';
export { capitalized, Namespace } from './dump/identifiers.js';
export { docComment, literal as stringLiteral } from './dump/literals.js';
export type { NamedTable, Reference, Reserved } from './dump/naming.js';
export { importFile } from './migrations/import-file.js';
