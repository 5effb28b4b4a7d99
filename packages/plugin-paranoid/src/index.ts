export { liveUnique, type LiveUniqueOptions } from './live-unique.js';
export { paranoid } from './plugin.js';
export type * from './types.js';
