import { pgliteBackend } from '../targets/pglite.js';
import type { OtherAdapter } from './other-adapter.js';
import { PGLITE_OPT_OUTS } from './pglite-opt-outs.js';

export const onPglite: OtherAdapter = { backend: pgliteBackend, optOuts: PGLITE_OPT_OUTS };
