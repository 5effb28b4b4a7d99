export { pglite, type PgliteOptions } from './pglite.js';
