export type { DetectOptions } from './options.js';
export { duplicateQueries, type DuplicateQueriesMethods } from './plugin.js';
export { type Duplicate, DuplicateQueries } from './report.js';
