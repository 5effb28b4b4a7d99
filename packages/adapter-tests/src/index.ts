export type { AdapterTestOptions, TestDatabase } from './options.js';
export { adapterTests } from './suite.js';
export type { AdapterTestTag } from './tags.js';
