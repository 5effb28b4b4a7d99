export { type Dump, type DumpOptions, dumpSchema } from './dump.js';
