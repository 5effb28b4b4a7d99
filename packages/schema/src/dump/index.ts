export { type Dump, dumpSchema } from './dump.js';
export type { DumpOptions } from './survey.js';
