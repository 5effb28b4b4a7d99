import type { OptOut } from './other-adapter.js';

export const PGLITE_OPT_OUTS: readonly OptOut[] = [];
