export { archive } from './plugin.js';
export type * from './types.js';
export type { ArchivePart } from './part.js';
