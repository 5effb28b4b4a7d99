// What the `relset` command needs. It is no part of the public API, and may change in any release.
export { findDefinitions } from './check/definitions.js';
export {
  type DefinitionOptions,
  type Definitions,
  defineTables,
  type FoundColumn,
} from './dump/definitions.js';
export { capitalized, Namespace } from './dump/identifiers.js';
export { docComment, literal as stringLiteral } from './dump/literals.js';
export { BUILDERS, type NamedTable, type Reference, type Reserved } from './dump/naming.js';
export type { SourceType } from './dump/type-source.js';
export { importFile } from './migrations/import-file.js';
export { hasOnlineForms } from './part/lookup.js';
