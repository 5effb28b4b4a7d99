export { pglite, type PgliteInstance, type PgliteOptions } from './pglite.js';
